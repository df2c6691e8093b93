import { applyDecorators } from '@nestjs/common';
import { Normalize, Satisfies } from './decorators';
import { noteOnField } from './field-model';

const TIME = /(?:[01]\d|2[0-3]):\d\d(?::\d\d(?:\.\d{1,9})?)?/.source;
/** `Z`, `+09:00`, `+0900` or `+09`, within what PostgreSQL accepts. */
const OFFSET = /Z|([+-](?:0\d|1[0-5]))(?::?(\d\d))?/.source;
const INSTANT = new RegExp(`^(.{10})[T ](${TIME})(?:${OFFSET})$`, 'i');

export const INSTANT_FORM = 'an ISO 8601 instant with its offset, such as 2026-03-04T12:00:00Z';
export const DATE_FORM = 'a date in the form YYYY-MM-DD, such as 2026-03-04';

/** `Date` would roll 30 February over into March, so the day must survive a round trip. */
export function isCalendarDate(text: string): boolean {
  if (!/^(?!0000)\d{4}-\d\d-\d\d$/.test(text)) return false;
  const midnight = new Date(text);
  return isStorableInstant(midnight) && midnight.toISOString().startsWith(text);
}

export function parseInstant(text: string): Date | undefined {
  const [, day = '', time = '', hours = '+00', minutes = '00'] = INSTANT.exec(text) ?? [];
  const instant = new Date(`${day}T${time}${hours}:${minutes}`);
  return isCalendarDate(day) && isStorableInstant(instant) ? instant : undefined;
}

function isStorableInstant(value: unknown): boolean {
  return value instanceof Date && value.getUTCFullYear() >= 1 && value.getUTCFullYear() <= 9999;
}

/** A `Date`, which travels as ISO 8601 text. */
export function IsInstant(): PropertyDecorator {
  return applyDecorators(
    Satisfies(isStorableInstant, `must be ${INSTANT_FORM}`),
    noteOnField({
      normalize: (value) => (typeof value === 'string' && parseInstant(value.trim())) || value,
      schema: { type: 'string', format: 'date-time' },
    }),
  );
}

/** A day without a time or a zone, kept as `YYYY-MM-DD` text. */
export function IsCalendarDate(): PropertyDecorator {
  return applyDecorators(
    Normalize((text) => text.trim()),
    Satisfies(isCalendarDate, `must be ${DATE_FORM}`),
    noteOnField({ schema: { type: 'string', format: 'date' } }),
  );
}

/** Offsets and abbreviations are refused: PostgreSQL reads `+09:00` and `CET` differently. */
function isTimeZone(name: string): boolean {
  if (!/^(UTC|GMT|[a-z]+\/.+)$/i.test(name)) return false;
  try {
    new Intl.DateTimeFormat('en', { timeZone: name });
    return true;
  } catch {
    return false;
  }
}

export function IsIanaTimeZone(): PropertyDecorator {
  return applyDecorators(
    Satisfies(isTimeZone, 'must be an IANA time zone such as Europe/Berlin'),
    noteOnField({ schema: { type: 'string', examples: ['Europe/Berlin'] } }),
  );
}
