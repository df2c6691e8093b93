/** Undoes a start in reverse order, however far it got. */
export class Teardown {
  private readonly steps: (() => unknown)[] = [];
  private running?: Promise<void>;

  add(step: () => unknown): void {
    this.steps.push(step);
  }

  /** Every step runs, even after one has failed. Calling it again waits for the same run. */
  run(): Promise<void> {
    return (this.running ??= this.steps.reduceRight<Promise<void>>(
      (earlier, step) => earlier.finally(step),
      Promise.resolve(),
    ));
  }
}
