import { Store, useStore } from './store';

/** Where the user is, as in `#/timeline?id=42`. Every view can be linked to and reloaded. */
export interface Place {
  readonly page: string;
  readonly parameters: URLSearchParams;
}

const hash = new Store(location.hash);
addEventListener('hashchange', () => hash.set(location.hash));

export function usePlace(): Place {
  const [, page = '', query = ''] = /^#\/([^?]*)\??(.*)$/.exec(useStore(hash)) ?? [];
  return { page, parameters: new URLSearchParams(query) };
}

export function useParameter(name: string): string | undefined {
  return usePlace().parameters.get(name) || undefined;
}

export function linkTo(page: string, parameters: Record<string, string | undefined> = {}): string {
  const given = Object.entries(parameters).filter((entry): entry is [string, string] => !!entry[1]);
  return given.length > 0 ? `#/${page}?${new URLSearchParams(given).toString()}` : `#/${page}`;
}
