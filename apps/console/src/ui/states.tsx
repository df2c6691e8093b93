import { describeProblem, type Problem } from '@cleave/client';
import type { ComponentChildren, JSX } from 'preact';
import { type Loadable, reloadAll } from '../api/use-load';
import { Icon, type IconName } from './icon';

interface LoadedProps<Data> {
  readonly from: Loadable<Data>;
  readonly children: (data: Data) => ComponentChildren;
}

/** A placeholder, an error, or the data. Data that has gone stale stays, under the error. */
export function Loaded<Data>({
  from: { data, problem },
  children,
}: LoadedProps<Data>): JSX.Element {
  return (
    <>
      {problem && <ProblemNotice problem={problem} isStale={data !== undefined} />}
      {data !== undefined && children(data)}
      {data === undefined && !problem && <div class="loading" role="status" aria-label="Loading" />}
    </>
  );
}

function ProblemNotice({ problem, isStale }: { problem: Problem; isStale: boolean }): JSX.Element {
  return (
    <div class="notice bad" role="alert">
      <div>
        <strong>{isStale ? 'This view is no longer live.' : 'This cannot be shown.'}</strong>{' '}
        {describeProblem(problem)}
        {problem.requestId && <small>Request {problem.requestId}</small>}
      </div>
      <button onClick={reloadAll}>Try again</button>
    </div>
  );
}

interface EmptyProps {
  readonly icon: IconName;
  readonly title: string;
  readonly children: ComponentChildren;
}

export function Empty({ icon, title, children }: EmptyProps): JSX.Element {
  return (
    <div class="empty">
      <Icon name={icon} />
      <h2>{title}</h2>
      <p>{children}</p>
    </div>
  );
}
