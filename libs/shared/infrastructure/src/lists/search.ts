import { everyOf, type Sql, sql } from '../database/sql';
import { patternContaining } from './conditions';

// Text search by trigrams in a GIN index. They are computed here rather than by `pg_trgm` and
// `unaccent`, so a context needs no extension, no privilege and no particular database locale.

export interface SearchColumns {
  readonly searchText: string;
  readonly searchTrigrams: number[];
}

/** Letters that Unicode does not decompose into a plain one and a mark. */
const PLAIN_LETTERS: Partial<Record<string, string>> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  đ: 'd',
  ł: 'l',
  ı: 'i',
  ς: 'σ',
};

/** The values to store in `search_text` and `search_trigrams`. */
export function searchColumnsOf(...texts: readonly (string | undefined)[]): SearchColumns {
  const words = wordsOf(texts.join(' '));
  return { searchText: words.join(' '), searchTrigrams: trigramsOf(words) };
}

/** Rows that contain every word of the search, whatever its case and accents. */
export function matchesSearch(search: string): Sql {
  const words = wordsOf(search);
  const trigrams = trigramsOf(words);
  return everyOf(
    trigrams.length > 0 ? sql`search_trigrams @> ${trigrams}::integer[]` : undefined,
    sql`search_text LIKE ALL (${words.map(patternContaining)}::text[])`,
  );
}

function wordsOf(text: string): string[] {
  const folded = text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/\p{Mark}/gu, '')
    .replace(/[ßæœøđłıς]/g, (letter) => PLAIN_LETTERS[letter] ?? letter);
  return [...new Set(folded.split(/\s+/).filter(Boolean))];
}

/** Hashed to integers. A collision only adds a candidate, which `LIKE` then rejects. */
function trigramsOf(words: readonly string[]): number[] {
  const trigrams = new Set<number>();
  for (const word of words) {
    for (let end = 2; end < word.length; end++) {
      const [a, b, c] = [word.charCodeAt(end - 2), word.charCodeAt(end - 1), word.charCodeAt(end)];
      trigrams.add((a << 20) ^ (b << 10) ^ c);
    }
  }
  return [...trigrams];
}
