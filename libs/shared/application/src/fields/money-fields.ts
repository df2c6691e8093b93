import { decimalsOf, Money, type PlainMoney } from '@cleave/shared/domain';
import { applyDecorators } from '@nestjs/common';
import { IsString, ValidateBy, type ValidationArguments } from 'class-validator';
import { Describe, Normalize, Satisfies } from './decorators';
import { noteOnField } from './field-model';

/** With up to four decimals that makes 15 digits, the most that a JSON number carries exactly. */
const MAX_WHOLE_DIGITS = 11;
const AMOUNT = new RegExp(`^\\d{1,${MAX_WHOLE_DIGITS}}(\\.\\d{1,20})?$`);

export function IsCurrency(): PropertyDecorator {
  return applyDecorators(
    Normalize((code) => code.trim().toUpperCase()),
    Satisfies(
      (code: string) => decimalsOf(code) !== undefined,
      'must be an ISO 4217 code such as USD',
    ),
    noteOnField({ schema: { type: 'string', pattern: '^[A-Za-z]{3}$', examples: ['USD'] } }),
  );
}

function objectionToAmount(args?: ValidationArguments): string | undefined {
  const { amount, currency } = args?.object as PlainMoney;
  if (typeof amount !== 'string' || !AMOUNT.test(amount)) {
    return `amount must be a number such as "12.50", not negative, with at most ${MAX_WHOLE_DIGITS} digits before the point`;
  }
  const money = Money.parse({ amount, currency });
  return money.ok ? undefined : money.failure.errors?.['amount']?.[0];
}

function IsAmount(): PropertyDecorator {
  return applyDecorators(
    ValidateBy({
      name: 'isAmount',
      validator: {
        validate: (_amount, args) => !objectionToAmount(args),
        defaultMessage: (args) => objectionToAmount(args) ?? '',
      },
    }),
    noteOnField({
      normalize: (value) =>
        typeof value === 'number' || typeof value === 'string' ? String(value).trim() : value,
      schema: { type: ['string', 'number'], pattern: AMOUNT.source, examples: ['18.00'] },
    }),
  );
}

/** Money in a request. `Money.of` turns it into the value object. */
export class MoneyInput {
  @IsAmount() readonly amount!: string;
  @IsCurrency() readonly currency!: string;
}

/** Money in a response. */
export class MoneyView {
  @Describe('Exact, with the decimals of the currency.') @IsString() readonly amount!: string;
  @IsString() readonly currency!: string;
}
