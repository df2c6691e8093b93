import { type FieldErrors, invalid } from '../results/failure';
import { fail, ok, type Result } from '../results/result';

/** What is wrong with a value, worded to follow the field's name; `undefined` if nothing is. */
export type Objection = string | undefined;

/** Succeeds when no guard objects, and otherwise names every field at fault. */
export function ensure(objections: Record<string, Objection>): Result {
  let errors: FieldErrors | undefined;
  for (const [field, objection] of Object.entries(objections)) {
    if (objection) errors = { ...errors, [field]: [`${field} ${objection}`] };
  }
  return errors ? fail(invalid(errors)) : ok();
}

/** Each guard lets an absent value pass: whether one is required is for its type to say. */
export const guard = {
  that(holds: boolean, objection: string): Objection {
    return holds ? undefined : objection;
  },

  /** Text that says something. */
  text(value: string | undefined, maxLength: number): Objection {
    return value?.trim() === '' ? 'must not be blank' : guard.maxLength(value, maxLength);
  },

  /** Counts code points, as a `varchar` column does. */
  maxLength(value: string | undefined, maxLength: number): Objection {
    const fits = !value || value.length <= maxLength || Array.from(value).length <= maxLength;
    return guard.that(fits, `must have at most ${maxLength} characters`);
  },

  integer(value: number | undefined, min: number, max: number): Objection {
    const fits = value === undefined || (Number.isInteger(value) && value >= min && value <= max);
    return guard.that(fits, `must be a whole number from ${min} to ${max}`);
  },

  count(items: readonly unknown[], min: number, max: number): Objection {
    const fits = items.length >= min && items.length <= max;
    return guard.that(fits, `must have ${min} to ${max} items`);
  },
};
