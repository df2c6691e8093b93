import { join } from 'node:path';
import { defineGenerator } from '../running/generator';
import { Refusal } from '../running/refusal';
import { Piece, type PieceOptions } from '../use-case/piece';
import { addFiles } from '../workspace/add-files';
import { findEvent } from './published-events';

interface Options extends PieceOptions {
  readonly on: string;
  readonly from?: 'beginning' | 'now';
}

export default defineGenerator<Options>((workspace, options) => {
  const subscription = new Piece(workspace, 'subscription', options);
  const events = options.on.split(',').map((given) => findEvent(workspace, given));
  const modules = new Set(events.map(({ source }) => source.aliasOf('events')));
  if (modules.size > 1) {
    throw new Refusal('A subscription listens to one context. Generate one for each source.');
  }
  const files = subscription.render(join(__dirname, 'files'), {
    eventsModule: [...modules].join(''),
    events: [...new Set(events.map(({ constant }) => constant))],
    startsNow: options.from === 'now',
  });
  addFiles(workspace, subscription.context, files);
  return [
    `Write its handler in ${subscription.path}.`,
    'It receives each event once, from the moment an app runs it. If that happens before the ' +
      'handler is ready, give the subscription a new name, which starts it over.',
  ];
});
