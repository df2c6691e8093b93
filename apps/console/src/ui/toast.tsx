import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { Store, useStore } from './store';

const SHOWN_MS = 6000;

const message = new Store<{ text: string; isError: boolean } | undefined>(undefined);

export function announce(text: string, isError = false): void {
  message.set({ text, isError });
}

/** An error stays until it is dismissed. */
export function Toast(): JSX.Element {
  const shown = useStore(message);
  const dismiss = (): void => message.set(undefined);
  useEffect(() => {
    const timer = shown?.isError === false ? setTimeout(dismiss, SHOWN_MS) : undefined;
    return () => clearTimeout(timer);
  }, [shown]);

  return (
    <div class="toast" aria-live="polite">
      {shown && (
        <div class={`notice ${shown.isError ? 'bad' : 'good'}`}>
          {shown.text}
          <button onClick={dismiss}>Dismiss</button>
        </div>
      )}
    </div>
  );
}
