import type { JSX } from 'preact';
import { linkTo } from '../ui/place';

export function TimelineLink({ id }: { id: string }): JSX.Element {
  return (
    <a href={linkTo('timeline', { id })}>
      <code>{id}</code>
    </a>
  );
}
