import 'reflect-metadata';

export type Class<T = object> = new (...args: never[]) => T;
export type AbstractClass<T = object> = abstract new (...args: never[]) => T;

/** Something that a decorator declares about a class and the platform reads. Subclasses inherit it. */
export class Trait<Value> {
  private readonly key = Symbol();

  mark(value: Value): ClassDecorator {
    return (type) => {
      // Keeping only one of two `@Authorize` would open what the other was meant to close.
      if (Reflect.hasOwnMetadata(this.key, type)) {
        throw new Error(
          `${type.name} has two decorators that say the same kind of thing. Keep one.`,
        );
      }
      Reflect.defineMetadata(this.key, value, type);
    };
  }

  of(type: object): Value | undefined {
    return Reflect.getMetadata(this.key, type) as Value | undefined;
  }
}

/** Computes something about a class on first use, and keeps it. */
export function oncePerClass<Value>(compute: (type: Class) => Value): (type: Class) => Value {
  const known = new Map<Class, Value>();
  return (type) => {
    let value = known.get(type);
    if (value === undefined) known.set(type, (value = compute(type)));
    return value;
  };
}
