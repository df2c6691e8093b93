import type { JSX } from 'preact';
import { withoutContext } from '../ui/format';

export function EventNames({ names }: { names: readonly string[] }): JSX.Element {
  return (
    <div class="event-names">
      {names.map((name) => (
        <code key={name}>{withoutContext(name)}</code>
      ))}
    </div>
  );
}
