import { Client, type Tokens } from '@cleave/client';
import { Store, useStore } from '../ui/store';

/** In `sessionStorage`, so that a session outlasts a reload but not its tab. */
const STORAGE_KEY = 'console.tokens';

const tokens = new Store(storedTokens());

export const api: Client = new Client({
  baseUrl: location.origin,
  timeoutMs: 15_000,
  // Pages poll, and should show an outage rather than hide it.
  retries: 1,
  tokens: {
    read: () => tokens.value,
    write: (next) => {
      if (next) sessionStorage.setItem(STORAGE_KEY, JSON.stringify(next));
      else sessionStorage.removeItem(STORAGE_KEY);
      tokens.set(next);
    },
  },
});

export function useIsSignedIn(): boolean {
  return useStore(tokens) !== undefined;
}

function storedTokens(): Tokens | undefined {
  const text = sessionStorage.getItem(STORAGE_KEY);
  return text ? (JSON.parse(text) as Tokens) : undefined;
}
