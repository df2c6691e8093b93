import { workspaceContexts } from '@cleave/apps';
import { Snapshot } from '@cleave/event-shapes';

it('keeps every published event readable', () => {
  const snapshots = workspaceContexts().map((context) => new Snapshot(context));

  // An event that no log holds yet may change freely: npm run event-shapes -- --forget NAME
  expect(snapshots.flatMap(({ breaches }) => breaches)).toEqual([]);

  // As with Jest's own snapshots, a developer's run records what is new.
  if (!process.env['CI']) for (const snapshot of snapshots) snapshot.record();
});
