import { type Answer, describeProblem } from '@cleave/client';
import type { JSX } from 'preact';
import { useId, useRef, useState } from 'preact/hooks';
import { reloadAll } from '../api/use-load';
import { announce } from './toast';

interface Props {
  readonly label: string;
  /** What it acts on. */
  readonly subject: string;
  readonly run: () => Promise<Answer<unknown>>;
  /** Announced when it has worked. */
  readonly done: string;
  /** What cannot be undone. With it, the user must confirm. */
  readonly warning?: string;
}

/** A button that sends a command, says how it went, and refreshes what is on the page. */
export function Action({ label, subject, run, done, warning }: Props): JSX.Element {
  const [isBusy, setBusy] = useState(false);
  const dialog = useRef<HTMLDialogElement>(null);
  const headingId = useId();

  const perform = async (): Promise<void> => {
    if (isBusy) return;
    setBusy(true);
    const answer = await run();
    setBusy(false);
    announce(answer.ok ? done : describeProblem(answer.problem), !answer.ok);
    reloadAll();
  };

  return (
    <>
      {/* Not `disabled`, which would take the keyboard's focus away. */}
      <button
        aria-label={`${label} ${subject}`}
        aria-disabled={isBusy}
        onClick={() => (warning ? dialog.current?.showModal() : void perform())}
      >
        {label}
      </button>
      {warning && (
        <dialog ref={dialog} aria-labelledby={headingId}>
          <h2 id={headingId}>
            {label} {subject}?
          </h2>
          <p>{warning}</p>
          <form method="dialog" class="buttons">
            <button>Cancel</button>
            <button class="primary" onClick={() => void perform()}>
              {label}
            </button>
          </form>
        </dialog>
      )}
    </>
  );
}
