import { Injectable } from '@nestjs/common';

/** Lines for the greeting that is printed once the app serves, outside production. */
@Injectable()
export class Greeting {
  readonly lines: [label: string, text: string][] = [];

  add(label: string, text: string): void {
    this.lines.push([label, text]);
  }
}
