import { isCanonicalUuid } from '@cleave/shared/application';
import { allOf, fail, invalidField, ok, type Result } from '@cleave/shared/domain';

const MAX_TOKENS = 64;
const TOKEN = /^([a-z][a-z\d-]*)\.(.+)$/;

/** The last event of a command. Its position is not known yet when the command answers. */
export interface AwaitedEvent {
  readonly source: string;
  readonly id: string;
}

export function consistencyTokenOf({ source, id }: AwaitedEvent): string {
  return `${source}.${id}`;
}

export function parseConsistencyTokens(header: string): Result<AwaitedEvent[]> {
  const message = `Consistency-Token takes up to ${MAX_TOKENS} tokens as commands answered them, separated by commas`;
  const refusal = fail(invalidField('Consistency-Token', message));
  const tokens = header.split(',');
  if (tokens.length > MAX_TOKENS) return refusal;
  return allOf(
    tokens.map((token) => {
      const [, source, id = ''] = TOKEN.exec(token.trim()) ?? [];
      return source && isCanonicalUuid(id) ? ok({ source, id }) : refusal;
    }),
  );
}
