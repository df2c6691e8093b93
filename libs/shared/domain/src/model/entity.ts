/** Something that stays the same thing while its attributes change. */
export abstract class Entity {
  protected constructor(readonly id: string) {}

  equals(other: Entity): boolean {
    return other.constructor === this.constructor && other.id === this.id;
  }
}
