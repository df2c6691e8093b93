import { ensure, guard, type Result } from '@cleave/shared/domain';

export const ADDRESS_LIMITS = { line: 200, place: 100, postalCode: 20 } as const;

export interface ShippingAddress {
  readonly line1: string;
  readonly line2?: string;
  readonly city: string;
  readonly region?: string;
  readonly postalCode?: string;
  /** ISO 3166 alpha-2. */
  readonly country: string;
}

export function checkAddress(address: ShippingAddress): Result {
  return ensure({
    'shippingAddress.line1': guard.text(address.line1, ADDRESS_LIMITS.line),
    'shippingAddress.line2': guard.maxLength(address.line2, ADDRESS_LIMITS.line),
    'shippingAddress.city': guard.text(address.city, ADDRESS_LIMITS.place),
    'shippingAddress.region': guard.maxLength(address.region, ADDRESS_LIMITS.place),
    'shippingAddress.postalCode': guard.maxLength(address.postalCode, ADDRESS_LIMITS.postalCode),
  });
}
