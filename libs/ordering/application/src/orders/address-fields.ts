import { ADDRESS_LIMITS } from '@cleave/ordering/domain';
import { Normalize } from '@cleave/shared/application';
import { IsISO31661Alpha2, IsOptional, Length, MaxLength } from 'class-validator';

export class AddressFields {
  @Length(1, ADDRESS_LIMITS.line) readonly line1!: string;
  @IsOptional() @MaxLength(ADDRESS_LIMITS.line) readonly line2?: string;
  @Length(1, ADDRESS_LIMITS.place) readonly city!: string;
  @IsOptional() @MaxLength(ADDRESS_LIMITS.place) readonly region?: string;
  @IsOptional() @MaxLength(ADDRESS_LIMITS.postalCode) readonly postalCode?: string;

  @Normalize((code) => code.trim().toUpperCase())
  @IsISO31661Alpha2({ message: '$property must be an ISO 3166 alpha-2 code such as DE' })
  readonly country!: string;
}
