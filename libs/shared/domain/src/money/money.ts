import { ValueObject } from '../model/value-object';
import { invalidField } from '../results/failure';
import { fail, ok, type Result } from '../results/result';
import { decimalsOf } from './currencies';

/** Money as it is stored and sent. */
export interface PlainMoney {
  readonly amount: string;
  readonly currency: string;
}

const DECIMAL = /^(-?\d+)(?:\.(\d+))?$/;

/** An exact amount of one currency, of any size. */
export class Money extends ValueObject {
  private constructor(
    private readonly minorUnits: bigint,
    readonly currency: string,
    private readonly decimals: number,
  ) {
    super();
  }

  /** Never rounds: an amount finer than its currency allows is a failure. */
  static parse({ amount, currency }: PlainMoney): Result<Money> {
    const decimals = decimalsOf(currency);
    if (decimals === undefined) {
      return fail(invalidField('currency', 'currency must be an ISO 4217 code such as USD'));
    }
    const [, whole, fraction = ''] = DECIMAL.exec(amount) ?? [];
    if (whole === undefined || /[1-9]/.test(fraction.slice(decimals))) {
      const form = `a number such as ${(12).toFixed(decimals)}`;
      const message = `amount must be ${form}: ${currency} has ${decimals} decimals`;
      return fail(invalidField('amount', message));
    }
    const minorUnits = BigInt(whole + fraction.slice(0, decimals).padEnd(decimals, '0'));
    return ok(new Money(minorUnits, currency, decimals));
  }

  /** For amounts that were checked before: validated input, columns and events. */
  static of(plain: PlainMoney): Money {
    return Money.parse(plain).orThrow();
  }

  get amount(): string {
    const sign = this.isNegative ? '-' : '';
    const digits = String(this.isNegative ? -this.minorUnits : this.minorUnits);
    if (this.decimals === 0) return sign + digits;
    const padded = digits.padStart(this.decimals + 1, '0');
    return `${sign}${padded.slice(0, -this.decimals)}.${padded.slice(-this.decimals)}`;
  }

  get isNegative(): boolean {
    return this.minorUnits < 0n;
  }

  plus(other: Money): Money {
    if (other.currency !== this.currency) {
      throw new Error(`Cannot add ${other.currency} to ${this.currency}.`);
    }
    return new Money(this.minorUnits + other.minorUnits, this.currency, this.decimals);
  }

  times(wholeNumber: number): Money {
    return new Money(this.minorUnits * BigInt(wholeNumber), this.currency, this.decimals);
  }

  toJSON(): PlainMoney {
    return { amount: this.amount, currency: this.currency };
  }
}
