import { parseArgs } from 'node:util';
import { workspaceContexts } from '@cleave/apps';
import { messageOf } from '@cleave/shared/application';
import { Snapshot } from './snapshot';

try {
  const { values } = parseArgs({ options: { forget: { type: 'string', multiple: true } } });
  const snapshots = workspaceContexts().map((context) => new Snapshot(context));
  for (const name of values.forget ?? []) {
    if (!snapshots.some((it) => it.forget(name))) throw new Error(`${name} is not recorded.`);
  }
  for (const snapshot of snapshots) snapshot.record();
  console.log('The shapes of all events are recorded.');
} catch (error) {
  console.error(messageOf(error));
  process.exitCode = 1;
}
