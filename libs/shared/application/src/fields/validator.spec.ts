import {
  ArrayMaxSize,
  ArrayUnique,
  IsInt,
  IsOptional,
  IsString,
  Length,
  ValidateBy,
  ValidateIf,
} from 'class-validator';
import fc from 'fast-check';
import { bind } from './bind';
import { Nested, Normalize, Satisfies } from './decorators';
import { fieldsOf } from './field-model';
import { MoneyInput } from './money-fields';
import { IsInstant } from './time-fields';
import { Validator } from './validator';

class Guest {
  @Normalize((name) => name.trim()) @Length(1, 5) readonly name!: string;
}

class Booking {
  @IsInstant() readonly from!: Date;

  @IsInstant()
  @Satisfies((to: Date, { from }: Booking) => from.getTime() < to.getTime(), 'must be after from')
  readonly to!: Date;

  @ArrayMaxSize(3)
  @ArrayUnique((guest: Guest) => guest.name.toLowerCase())
  @Nested(Guest)
  readonly guests!: Guest[];

  @ValidateIf(({ guests }: Booking) => guests.length > 1)
  @Nested(MoneyInput)
  readonly deposit?: MoneyInput;

  @IsInt({ each: true }) readonly floors: number[] = [];
}

const VALID = { from: '2026-03-04T12:00Z', to: '2026-03-05T12:00Z', guests: [{ name: ' Ada ' }] };

const validator = new Validator();
const errorsOf = async (type, data: object) =>
  (await validator.validate(bind(type, data))).failure?.errors;

it('binds nested classes, tidies text and fills in defaults', async () => {
  const booking = (await validator.validate(bind(Booking, VALID))).orThrow();

  expect(booking).toMatchObject({ from: new Date(VALID.from), floors: [] });
  expect(booking.guests).toStrictEqual([Object.assign(new Guest(), { name: 'Ada' })]);
});

it.each([
  [{ to: VALID.from }, { to: ['to must be after from'] }],
  [{ guests: [{ name: 'Ada' }, { name: 'Bo' }] }, { deposit: ['deposit is required'] }],
  [{ guests: Array(4).fill({}) }, { guests: ['guests must have at most 3 items'] }],
  [{ floors: Array(1001).fill(1) }, { floors: ['floors must have at most 1000 items'] }],
  [{ floors: [1, 1.5] }, { 'floors[1]': [expect.stringContaining('integer')] }],
])('applies rules across fields and on lists (%#)', async (fault, errors) => {
  expect(await errorsOf(Booking, { ...VALID, ...fault })).toEqual(errors);
});

it.each([
  [{ from: 'soon' }, 'from'],
  [{ from: undefined }, 'from'],
  [{ guests: undefined }, 'guests'],
  [{ guests: [{}] }, 'guests[0].name'],
  [{ guests: [7] }, 'guests[0]'],
])('blames the bad field when another field’s rule trips over it: %j', async (fault, path) => {
  expect(Object.keys(await errorsOf(Booking, { ...VALID, ...fault }))).toEqual([path]);
});

it('never throws, whatever JSON a field is given', async () => {
  const faults = fc.dictionary(fc.constantFrom(...fieldsOf(Booking).keys()), fc.jsonValue());

  await fc.assert(
    fc.asyncProperty(faults, async (fault) => {
      const verdict = await validator.validate(bind(Booking, { ...VALID, ...fault }));
      expect(verdict.ok || verdict.failure.code === 'invalid-input').toBe(true);
    }),
    { seed: 2, numRuns: 500 },
  );
});

it('reports at most 100 problems', async () => {
  const unknown = Object.fromEntries(Array.from({ length: 500 }, (_, index) => [`x${index}`, 1]));

  expect(Object.keys(await errorsOf(Guest, unknown))).toHaveLength(100);
});

describe('a rule that is itself at fault', () => {
  const broken = new Error('The rule is broken.');
  const ruleThat = (validate: () => boolean | Promise<boolean>) =>
    ValidateBy({ name: 'broken', validator: { validate } });

  class Form {
    @IsOptional() @IsString() readonly note?: string;

    @IsOptional()
    @ruleThat(() => Promise.reject(broken))
    readonly later?: string;

    @IsOptional()
    @ruleThat(() => {
      throw broken;
    })
    readonly now?: string;
  }

  it.each(['now', 'later'])('is not passed over when it fails %s', async (field) => {
    await expect(errorsOf(Form, { [field]: 'a' })).rejects.toBe(broken);
  });

  it('leaves no rejection unhandled beside another problem', async () => {
    expect(await errorsOf(Form, { later: 'a', note: 1 })).toEqual({ note: ['note must be text'] });
  });
});

it('refuses a nested field whose type does not tell whether it is a list', () => {
  class Party {
    @Nested(Guest) readonly guests!: readonly Guest[];
  }

  expect(() => fieldsOf(Party)).toThrow('Party.guests may or may not be a list');
});
