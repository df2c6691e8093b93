// The keys that the decorators of Nest's optional packages write. Those need not be installed.
import type { Class } from '@cleave/shared/application';

const METHOD_KEYS = {
  schedule: 'SCHEDULER_TYPE',
  emitterListener: 'EVENT_LISTENER_METADATA',
  messagePattern: 'microservices:pattern',
} as const;

export function isGateway(type: Class): boolean {
  return Reflect.hasMetadata('websockets:is_gateway', type);
}

/** The names of the methods that have such a decorator, inherited ones included. */
export function methodsWith(kind: keyof typeof METHOD_KEYS, { prototype }: Class): string[] {
  const names: string[] = [];
  let owner: unknown = prototype;
  for (; owner && owner !== Object.prototype; owner = Object.getPrototypeOf(owner)) {
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(owner))) {
      if (typeof value !== 'function') continue;
      if (Reflect.hasMetadata(METHOD_KEYS[kind], value as object)) names.push(name);
    }
  }
  return names;
}
