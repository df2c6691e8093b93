/** The most that the server takes in one header. */
const MAX_TOKENS = 64;

/** The consistency tokens that the next call must carry to see what earlier calls wrote. */
export class RecentWrites {
  private readonly arrivals = new Map<string, number>();

  /** A request with a token bypasses the server's query cache, so tokens do not stay for long. */
  constructor(private readonly lifetimeMs: number) {}

  current(): string[] {
    for (const [token, arrivedAt] of this.arrivals) {
      if (performance.now() - arrivedAt >= this.lifetimeMs) this.arrivals.delete(token);
    }
    return [...this.arrivals.keys()];
  }

  /**
   * A token stands for those of its context that had arrived when its command started. It says
   * nothing about a command that overlapped it, which may have committed later.
   */
  add(token: string, earlier: readonly string[]): void {
    for (const covered of earlier) {
      if (contextOf(covered) === contextOf(token)) this.arrivals.delete(covered);
    }
    this.arrivals.set(token, performance.now());
    if (this.arrivals.size > MAX_TOKENS) this.arrivals.delete(this.mostDispensable());
  }

  /** The oldest token of the context that has the most. */
  private mostDispensable(): string {
    const tokens = [...this.arrivals.keys()];
    const contexts = tokens.map(contextOf);
    const counts = contexts.map((context) => contexts.filter((it) => it === context).length);
    return tokens[counts.indexOf(Math.max(...counts))] ?? '';
  }
}

function contextOf(token: string): string {
  return token.slice(0, token.indexOf('.'));
}
