import { IsInt, IsString, IsUUID } from 'class-validator';
import { Describe } from './decorators';
import { IsInstant } from './time-fields';

/** The answer of a command that makes something. */
export class Created {
  @IsUUID() readonly id!: string;
}

/** What the platform keeps about every aggregate. */
export class AggregateView {
  @IsUUID() readonly id!: string;
  @Describe('Rises with each change. It is also the ETag.') @IsInt() readonly version!: number;
  @IsInstant() readonly createdAt!: Date;
  @IsString() readonly createdBy!: string;
  @IsInstant() readonly updatedAt!: Date;
  @IsString() readonly updatedBy!: string;
}
