import { Injectable } from '@nestjs/common';
import { v7 } from 'uuid';

const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/;

/** In lower case, as the platform writes one. */
export function isCanonicalUuid(text: string): boolean {
  return UUID.test(text);
}

/** In either case, as a `uuid` column takes it. */
export function isUuid(text: string): boolean {
  return isCanonicalUuid(text.toLowerCase());
}

/** Version 7 UUIDs rise with time, so inserts stay at the end of an index. */
export function newId(): string {
  return v7();
}

/** Fixed ids, by which one context's sample data can refer to another's. */
export function sampleId(index: number): string {
  return `00000000-0000-4000-8000-${String(index + 1).padStart(12, '0')}`;
}

@Injectable()
export class Ids {
  next(): string {
    return newId();
  }
}
