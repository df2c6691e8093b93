import { Injectable } from '@nestjs/common';

/** A reason not to start that the user can remedy. It is printed as it is, without a stack. */
export class StartupError extends Error {
  override readonly name: string = 'StartupError';

  static listing(heading: string, problems: readonly string[]): StartupError {
    return new StartupError([heading, ...problems.map((problem) => `  - ${problem}`)].join('\n'));
  }
}

/** Lines for the greeting that is printed once the app serves, outside production. */
@Injectable()
export class Greeting {
  readonly lines: [label: string, text: string][] = [];

  add(label: string, text: string): void {
    this.lines.push([label, text]);
  }
}

/** Random values kept in `DATA_DIR`, so that development needs no set-up. */
export abstract class DevelopmentSecrets {
  /** The secret of that name, made on first use. */
  abstract get(name: string): Promise<string>;
}
