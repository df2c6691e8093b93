/** Undoes a start in reverse order, however far it got. */
export class Teardown {
  private readonly steps: (() => unknown)[] = [];
  private running: Promise<void> = Promise.resolve();

  add(step: () => unknown): void {
    this.steps.push(step);
  }

  /** Each step runs once, even after another has failed. A second call waits for the first. */
  run(): Promise<void> {
    for (const step of this.steps.splice(0).reverse()) this.running = this.running.finally(step);
    return this.running;
  }
}
