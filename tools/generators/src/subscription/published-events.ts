import ts from 'typescript';
import { Name } from '../names/name';
import { Refusal } from '../running/refusal';
import { callsOf, textOf, valueOf } from '../syntax/nodes';
import type { Context } from '../workspace/context';
import type { Workspace } from '../workspace/workspace';

export interface PublishedEvent {
  /** `ordering.order-confirmed` */
  readonly name: string;
  /** `OrderConfirmed` */
  readonly constant: string;
  readonly source: Context;
}

/** The event that `<context>.<event>` means, with each part in any case style. */
export function findEvent(workspace: Workspace, given: string): PublishedEvent {
  const [context = '', event, ...excess] = given.trim().split('.');
  if (!event || excess.length > 0) {
    throw new Refusal(`"${given}" is not an event. Write it like ordering.order-confirmed.`);
  }
  const source = workspace.context(context);
  const name = `${source.name.kebab}.${Name.parse(event, 'an event').kebab}`;
  const events = eventsOf(source);
  const found = events.find((it) => it.name === name);
  if (found) return found;
  const known = events.map((it) => it.name).join(', ') || 'none';
  throw new Refusal(`There is no event ${name}. ${source.name.kebab} publishes: ${known}.`);
}

function eventsOf(source: Context): PublishedEvent[] {
  return source
    .sourcesOf('events')
    .flatMap(({ root }) => callsOf(root, 'defineEvent'))
    .flatMap((call) => {
      const name = textOf(valueOf(call, 'name'));
      const constant = textOf(ts.findAncestor(call, ts.isVariableDeclaration)?.name);
      return name && constant ? { name, constant, source } : [];
    });
}
