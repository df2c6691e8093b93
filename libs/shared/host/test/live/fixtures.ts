import { once } from 'node:events';
import { get as httpGet, type IncomingMessage } from 'node:http';
import {
  Authorize,
  Cached,
  type Caller,
  currentCall,
  Live,
  type Policy,
  Public,
} from '@cleave/shared/application';
import { fail, forbidden, found, ok, type Result } from '@cleave/shared/domain';
import { type Http, waitFor } from '@cleave/shared/testing';
import { get } from '@cleave/shared/web';
import { Injectable } from '@nestjs/common';
import { Query, QueryHandler } from '@nestjs/cqrs';
import { IsInt, IsOptional, IsString, IsUUID } from 'class-validator';
import { NO_NOTE, Notes, notesContext } from '../fixtures/notes';
import { Turnstile } from '../fixtures/turnstile';

export class Rank {
  @IsOptional() @IsInt() readonly rank?: number;
  @IsOptional() @IsString() readonly padding?: string;
  @IsOptional() @IsString() readonly tenant?: string;
}

export class Reads extends Turnstile {}

@Injectable()
class IsNotSecret implements Policy<{ id: string }> {
  constructor(private readonly notes: Notes) {}

  async check({ id }: { id: string }, caller: Caller) {
    const isSecret = (await this.notes.find(id))?.state.tags.includes('secret');
    return isSecret && !caller.can('notes:pry') ? fail(forbidden('secret', 'A secret.')) : ok();
  }
}

@Authorize(IsNotSecret)
@Live({ tags: ({ id }: GetRank) => [id] })
export class GetRank extends Query<Result<Rank>> {
  @IsUUID() readonly id!: string;
  @IsOptional() @IsInt() readonly padding?: number;
}

@QueryHandler(GetRank)
export class GetRankHandler {
  constructor(
    private readonly notes: Notes,
    private readonly reads: Reads,
  ) {}

  async execute({ id, padding }: GetRank) {
    const note = await this.notes.find(id);
    await this.reads.pass();
    return found(note?.state, NO_NOTE).map(({ rank }) => ({
      rank,
      padding: padding && rank === 1 ? ' '.repeat(padding) : undefined,
      tenant: currentCall().tenant,
    }));
  }
}

@Public()
@Cached({ seconds: 600, tags: ({ id }: GetRank) => [id], sameForAllCallers: true })
export class GetCachedRank extends GetRank {}

@QueryHandler(GetCachedRank)
class GetCachedRankHandler extends GetRankHandler {}

export function liveNotes(...additions: unknown[]) {
  return notesContext(
    { provide: Reads, useClass: Reads },
    IsNotSecret,
    GetRankHandler,
    GetCachedRankHandler,
    get('notes/:id/rank', GetRank, { summary: 'Get a rank', returns: Rank }),
    get('notes/:id/cached-rank', GetCachedRank, { summary: 'Get it quickly', returns: Rank }),
    ...additions,
  );
}

/** An event stream as it goes over the wire. */
export class Stream {
  private static readonly open = new Set<Stream>();
  text = '';

  private constructor(readonly response: IncomingMessage) {
    response.setEncoding('utf8').on('data', (chunk: string) => (this.text += chunk));
    response.on('error', () => undefined);
    Stream.open.add(this);
  }

  static async of(http: Http, path: string, headers: Record<string, string> = {}) {
    const token = http['token'];
    const request = httpGet(http.url + path, {
      agent: false,
      headers: {
        accept: 'text/event-stream',
        ...(token && { authorization: `Bearer ${token}` }),
        ...headers,
      },
    }).on('error', () => undefined);
    return new Stream(((await once(request, 'response')) as [IncomingMessage])[0]);
  }

  static closeAll() {
    for (const stream of Stream.open) stream.response.destroy();
    Stream.open.clear();
  }

  get ranks() {
    return this.dataOf(/(?<=^|\n\n)data: (.*)\n\n/g).map(({ rank }) => rank);
  }

  shows(rank: number) {
    return waitFor(() => this.ranks.at(-1) === rank, { what: `the rank ${rank}` });
  }

  /** Waits for its orderly end, and answers the problem that it ended with. */
  async ending() {
    await waitFor(() => this.response.readableEnded, { what: 'the stream to end' });
    return this.dataOf(/^event: problem\ndata: (.*)\n\n/gm)[0];
  }

  private dataOf(pattern: RegExp) {
    return [...this.text.matchAll(pattern)].map(
      ([, data]) => JSON.parse(data!) as Record<string, unknown>,
    );
  }
}
