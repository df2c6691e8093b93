import { type ComponentChildren, createContext, type JSX } from 'preact';
import { useContext } from 'preact/hooks';
import { formatInstant, formatRelative } from './format';

const HUES = [255, 110, 315, 180, 60, 350, 220, 285];

export type Tone = 'plain' | 'good' | 'warning' | 'bad';

export const ContextNames = createContext<readonly string[]>([]);

/** A style that gives a context its colour, which is the same on every page. */
export function useContextColour(context: string): Record<string, string> {
  const index = Math.max(useContext(ContextNames).indexOf(context), 0);
  return { '--context': `oklch(0.64 0.14 ${HUES[index % HUES.length]})` };
}

export function ContextLabel({ name }: { name: string }): JSX.Element {
  return (
    <span class="context-label" style={useContextColour(name)}>
      {name}
    </span>
  );
}

export function Badge(props: { tone?: Tone; children: ComponentChildren }): JSX.Element {
  return <span class={`badge ${props.tone ?? 'plain'}`}>{props.children}</span>;
}

export function RelativeTime({ instant }: { instant: string }): JSX.Element {
  return (
    <time dateTime={instant} title={formatInstant(instant)}>
      {formatRelative(instant)}
    </time>
  );
}
