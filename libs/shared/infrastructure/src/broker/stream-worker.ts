import type { Round } from '../workers/loop';
import type { Broker, EventStream } from './broker';

/** Works on one stream, over a connection that it replaces after any fault. */
export abstract class StreamWorker {
  private connection = new AbortController();
  private stream?: EventStream;
  private isStopping = false;

  protected constructor(
    private readonly broker: Broker,
    private readonly source: string,
  ) {}

  async round(): Promise<Round> {
    try {
      if (!this.stream) {
        const stream = await this.broker.connect(this.source, this.connection.signal);
        await this.prepare(stream);
        this.stream = stream;
      }
      // A new connection would be blocked as well, and add to what the broker has to hold.
      return this.stream.isBlocked ? 'idle' : await this.work(this.stream);
    } catch (error) {
      if (this.isStopping) return 'idle';
      if (!this.stream?.isBlocked) this.disconnect();
      throw error;
    }
  }

  /** Does not wait for the broker. Whatever is cut short is done again after the next start. */
  stop(): void {
    this.isStopping = true;
    this.connection.abort();
  }

  /** Runs once for each connection. */
  protected abstract prepare(stream: EventStream): Promise<void>;

  protected abstract work(stream: EventStream): Promise<Round>;

  private disconnect(): void {
    this.connection.abort();
    this.connection = new AbortController();
    this.stream = undefined;
  }
}
