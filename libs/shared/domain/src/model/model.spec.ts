import { Money } from '../money/money';
import { AggregateRoot } from './aggregate-root';
import { ensure, guard } from './guards';
import { ValueObject } from './value-object';

class Stay extends ValueObject {
  constructor(
    readonly from: Date,
    readonly rates: Money[],
  ) {
    super();
  }
}

class Lamp extends AggregateRoot<{ isOn: boolean }> {
  constructor(id: string) {
    super(id, { isOn: false });
  }

  switchOn() {
    this.change({ isOn: true });
    this.record({ name: 'home.lamp-lit', version: 1, data: {} });
  }
}

const stay = (day: string, amount: string, currency = 'USD') =>
  new Stay(new Date(day), [Money.of({ amount, currency })]);

describe('a value object', () => {
  it('equals another with equal fields, however deep', () => {
    expect(stay('2026-01-01', '5').equals(stay('2026-01-01', '5.00'))).toBe(true);
  });

  it.each([stay('2026-01-02', '5'), stay('2026-01-01', '6'), stay('2026-01-01', '5', 'EUR')])(
    'differs from one with another field',
    (other) => {
      expect(stay('2026-01-01', '5').equals(other)).toBe(false);
    },
  );
});

describe('an aggregate', () => {
  it('is the same entity after a change', () => {
    const lamp = new Lamp('a');
    lamp.switchOn();
    expect([lamp.equals(new Lamp('a')), lamp.equals(new Lamp('b'))]).toEqual([true, false]);
  });

  it('hands over each event once, with its cause', () => {
    const lamp = new Lamp('a');
    const cause = { id: 'dusk', correlationId: 'evening' };
    lamp.causedBy(cause).switchOn();
    expect(lamp.takeEvents()).toMatchObject([{ event: { name: 'home.lamp-lit' }, cause }]);
    expect(lamp.takeEvents()).toEqual([]);
  });
});

describe('guards', () => {
  it('name every field at fault', () => {
    const result = ensure({
      title: guard.text('  ', 5),
      seats: guard.integer(1.5, 1, 9),
      note: guard.text(undefined, 5),
    });
    expect(result).toMatchObject({ ok: false });
    expect(result.ok || result.failure.errors).toEqual({
      title: ['title must not be blank'],
      seats: ['seats must be a whole number from 1 to 9'],
    });
  });

  it('count characters as a varchar column does', () => {
    expect(guard.maxLength('😀😀', 2)).toBeUndefined();
    expect(guard.maxLength('❤️❤️', 2)).toBe('must have at most 2 characters');
  });
});
