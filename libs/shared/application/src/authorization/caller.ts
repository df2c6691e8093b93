export const EVERY_PERMISSION = '*';

/** Whoever a verified token speaks for. This is all that a context knows of a user. */
export class Caller {
  constructor(
    readonly id: string,
    readonly permissions: readonly string[] = [],
    /** All that the token says, once its signature has been checked. */
    readonly claims: Readonly<Record<string, unknown>> = {},
  ) {}

  can(permission: string): boolean {
    return this.permissions.includes(permission) || this.permissions.includes(EVERY_PERMISSION);
  }
}

/** The caller of subscriptions, jobs, tasks and the command line. */
export const SYSTEM: Caller = new Caller('system', [EVERY_PERMISSION]);
