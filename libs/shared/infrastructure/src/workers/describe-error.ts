import { messageOf } from '@cleave/shared/application';
import { failureIn } from '@cleave/shared/domain';

const MAX_LENGTH = 2000;

/** One line for an operator, which a text or JSON column accepts whatever the error said. */
export function describeError(error: unknown): string {
  const { name, cause } = (error ?? {}) as Partial<Error>;
  const label = failureIn(error)?.code ?? name ?? 'Error';
  const text = `${label}: ${messageOf(error)}${cause ? ` (${messageOf(cause)})` : ''}`;
  return text.slice(0, MAX_LENGTH).replace(/[\0\p{Surrogate}]/gu, '\uFFFD');
}
