import { Authorize, Scheduled, Subscription } from '@cleave/shared/application';
import { defineEvent, ok, type Result, shape } from '@cleave/shared/domain';
import { defineContext } from '@cleave/shared/host';
import { Database, sql } from '@cleave/shared/infrastructure';
import { post } from '@cleave/shared/web';
import { Command, CommandHandler } from '@nestjs/cqrs';

export const LetterPosted = defineEvent({
  name: 'counter.letter-posted',
  version: 1,
  description: 'A letter was handed in.',
  data: { town: shape.text },
});

@Scheduled('counter.count-stamps', { cron: '0 0 1 1 *' })
@Authorize('counter:manage')
class CountStamps extends Command<Result> {}

@CommandHandler(CountStamps)
class CountStampsHandler {
  async execute() {
    return ok();
  }
}

/** Fails on a letter to a town that is not in `sorting.towns`. The test makes that table. */
@Subscription({ name: 'sorting.sort-letters', on: [LetterPosted] })
class SortLetters {
  constructor(private readonly database: Database) {}

  async handle({ data: { town } }: { data: { town: string } }) {
    const sorted = await this.database.execute(
      sql`UPDATE sorting.towns SET letters = letters + 1 WHERE name = ${town}`,
    );
    if (sorted === 0) throw new Error(`No route to ${town}`);
  }

  async reset() {
    await this.database.execute(sql`UPDATE sorting.towns SET letters = 0`);
  }
}

export const POST_OFFICE = [
  defineContext('counter', {
    events: { LetterPosted },
    application: { CountStampsHandler },
    web: [post('stamp-counts', CountStamps, { summary: 'Count the stamps' })],
  }),
  defineContext('sorting', { application: { SortLetters } }),
];
