import { isStorableText } from '../fields/bind';
import { DATE_FORM, INSTANT_FORM, isCalendarDate, parseInstant } from '../fields/time-fields';
import { isUuid } from '../runtime/ids';

/** The type of a field that a list filters or sorts by. An array names the allowed values. */
export type ListFieldType =
  'text' | 'uuid' | 'integer' | 'decimal' | 'boolean' | 'date' | 'instant' | readonly string[];

export const FILTER_OPERATORS = ['eq', 'ne', 'lt', 'lte', 'gt', 'gte', 'in', 'contains'] as const;
export type FilterOperator = (typeof FILTER_OPERATORS)[number];

interface ValueForm {
  readonly description: string;
  readonly fits: (text: string) => boolean;
}

const FORMS: Record<Extract<ListFieldType, string>, ValueForm> = {
  text: { description: 'text without NUL characters', fits: isStorableText },
  uuid: { description: 'a UUID', fits: isUuid },
  integer: {
    description: 'a whole number',
    fits: (text) => /^-?\d+$/.test(text) && Number.isSafeInteger(Number(text)),
  },
  decimal: {
    description: 'a number such as 12.50',
    fits: (text) => /^-?\d{1,40}(\.\d{1,40})?(e[+-]\d{1,3})?$/.test(text),
  },
  boolean: { description: 'true or false', fits: (text) => text === 'true' || text === 'false' },
  date: { description: DATE_FORM, fits: isCalendarDate },
  instant: { description: INSTANT_FORM, fits: (text) => parseInstant(text) !== undefined },
};

export function formOf(type: ListFieldType): ValueForm {
  if (typeof type === 'string') return FORMS[type];
  return { description: `one of ${type.join(', ')}`, fits: (text) => type.includes(text) };
}

export function operatorsOf(type: ListFieldType): readonly FilterOperator[] {
  if (type === 'text') return FILTER_OPERATORS;
  const isOrdered = typeof type === 'string' && type !== 'boolean' && type !== 'uuid';
  return isOrdered ? FILTER_OPERATORS.filter((name) => name !== 'contains') : ['eq', 'ne', 'in'];
}
