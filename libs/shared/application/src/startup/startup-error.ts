/** A reason not to start that the user can remedy. It is printed as it is, without a stack. */
export class StartupError extends Error {
  override readonly name: string = 'StartupError';

  static listing(heading: string, problems: readonly string[]): StartupError {
    return new StartupError([heading, ...problems.map((problem) => `  - ${problem}`)].join('\n'));
  }
}
