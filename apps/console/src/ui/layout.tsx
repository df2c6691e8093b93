import type { ComponentChildren, JSX } from 'preact';
import { useEffect } from 'preact/hooks';

interface Titled {
  readonly title: string;
  readonly actions?: ComponentChildren;
  readonly children: ComponentChildren;
}

export function Page({ title, lead, actions, children }: Titled & { lead: string }): JSX.Element {
  useEffect(() => void (document.title = `${title} · Console`), [title]);
  return (
    <>
      <header class="page-header">
        <div>
          <h1>{title}</h1>
          <p>{lead}</p>
        </div>
        {actions}
      </header>
      {children}
    </>
  );
}

export function Card({ title, actions, children }: Titled): JSX.Element {
  return (
    <section class="card" aria-label={title}>
      <header>
        <h2>{title}</h2>
        {actions}
      </header>
      {children}
    </section>
  );
}

interface FactsProps {
  /** By label. One without a value is left out. */
  readonly facts: Readonly<Record<string, ComponentChildren>>;
  readonly isProminent?: boolean;
}

export function Facts({ facts, isProminent }: FactsProps): JSX.Element {
  return (
    <dl class={isProminent ? 'card figures' : 'facts'}>
      {Object.entries(facts)
        .filter(([, value]) => value !== undefined)
        .map(([label, value]) => (
          <div key={label}>
            <dt>{label}</dt>
            <dd>{value}</dd>
          </div>
        ))}
    </dl>
  );
}

export function Json({ label, value }: { label: string; value: unknown }): JSX.Element {
  return (
    <details>
      <summary>{label}</summary>
      <pre tabIndex={0}>{JSON.stringify(value, null, 2)}</pre>
    </details>
  );
}
