import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { decodeText, isPlainObject, messageOf } from '@cleave/shared/application';

/** npm moves to the workspace's root, but a user means a path from where they typed it. */
export function pathAsTyped(file: string): string {
  return resolve(process.env['INIT_CWD'] ?? '', file);
}

export function readJson(file: string): unknown {
  try {
    return JSON.parse(decodeText(readFileSync(pathAsTyped(file))));
  } catch (error) {
    throw new Error(`Cannot read ${file} as JSON: ${messageOf(error)}`, { cause: error });
  }
}

/** The same text for equal values, in whatever order their fields were written. */
export function canonicalJson(value: unknown): string {
  return JSON.stringify(value, sortFields);
}

function sortFields(_name: string, value: unknown): unknown {
  if (!isPlainObject(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}
