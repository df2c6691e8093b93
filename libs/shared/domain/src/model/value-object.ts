/** An immutable value, equal to any other of its class that has equal fields. */
export abstract class ValueObject {
  equals(other: ValueObject): boolean {
    return areEqual(this, other);
  }
}

function areEqual(left: unknown, right: unknown): boolean {
  if (!isObject(left) || !isObject(right)) return left === right;
  if (left.constructor !== right.constructor) return false;
  if (left instanceof Date) return left.getTime() === Number(right);
  return Object.keys({ ...left, ...right }).every((key) => areEqual(left[key], right[key]));
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}
