/** Undoes a start in reverse order, however far it got. */
export class Teardown {
  private readonly steps: (() => Promise<void>)[] = [];
  private running?: Promise<void>;

  add(step: () => Promise<void>): void {
    this.steps.push(step);
  }

  /** Every step runs, even after one has failed. Calling it again waits for the same run. */
  run(): Promise<void> {
    return (this.running ??= this.steps.reduceRight(
      (earlier, step) => earlier.finally(step),
      Promise.resolve(),
    ));
  }
}
