import { hazardsIn } from './hazards';
import { conversionsIn } from './retyped-columns';

const alter = (change: string) => `ALTER TABLE "billing"."invoices" ${change}`;

it.each([
  ['character varying(300) NOT NULL', 'character varying(300)'],
  ["bigint NOT NULL DEFAULT '0'", 'bigint USING "a"::bigint'],
  ['double precision', 'double precision USING "a"::double precision'],
])('converts a column in place that would be dropped and added as %s', (added, converted) => {
  const statements = [alter('DROP COLUMN "a"'), alter(`ADD "a" ${added}`)];

  expect(conversionsIn(statements)).toEqual([alter(`ALTER COLUMN "a" TYPE ${converted}`)]);
});

it('converts no column that is only dropped or only added', () => {
  expect(conversionsIn([alter('DROP COLUMN "a"'), alter('ADD "b" text')])).toEqual([]);
});

it('warns of what would lose data or fail on a table with rows', () => {
  const changes = [
    'DROP COLUMN "dropped"',
    'ADD "required" text NOT NULL',
    'ADD "optional" text',
    `ADD "filled" text NOT NULL DEFAULT ''`,
  ];

  expect(hazardsIn(changes.map(alter))).toEqual([
    expect.stringContaining('"dropped" is dropped with its data'),
    expect.stringContaining('"required" cannot be added'),
  ]);
});
