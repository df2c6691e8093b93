import type { Result } from '@cleave/shared/domain';
import { Query } from '@nestjs/cqrs';
import { IsObject, IsOptional, IsString } from 'class-validator';
import { Describe, IsIntBetween, OBJECT_CHECK } from '../fields/decorators';
import { LIST_DECLARATION, type ListDeclaration, planList } from './list-plan';

export const LIST_LIMITS = { defaultSize: 20, maxSize: 200, maxPage: 100_000 } as const;

export interface Page<Item> {
  readonly items: readonly Item[];
  readonly nextCursor: string | null;
  /** Present when the page was asked for by number. */
  readonly total?: number;
}

/** A query that answers a page at a time. */
export abstract class PagedQuery<Item> extends Query<Result<Page<Item>>> {
  @IsIntBetween(1, LIST_LIMITS.maxSize) readonly limit: number = LIST_LIMITS.defaultSize;

  @Describe('The nextCursor of the page before.')
  @IsOptional()
  @IsString()
  readonly cursor?: string;
}

/** A paged query with filters and sorting over the fields that `@Listed` declares. */
export abstract class ListQuery<Item> extends PagedQuery<Item> {
  @Describe('Pages by number instead of by cursor, and adds the total.')
  @IsOptional()
  @IsIntBetween(1, LIST_LIMITS.maxPage)
  readonly page?: number;

  @IsOptional() @IsString() readonly sort?: string;

  /** By field and operator: `{ price: { gte: '10' } }`. */
  @IsOptional() @IsObject() readonly filter?: Readonly<Record<string, Record<string, string>>>;
}

/** Declares what a list query may be filtered and sorted by. */
export function Listed(declaration: ListDeclaration): ClassDecorator {
  return (type) => {
    LIST_DECLARATION.mark(declaration)(type);
    OBJECT_CHECK.mark((query: ListQuery<unknown>) => {
      const plan = planList(query);
      return plan.ok ? undefined : plan.failure.errors;
    })(type);
  };
}
