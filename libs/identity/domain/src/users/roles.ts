/** What each role grants. `*` is every permission, including those of contexts added later. */
const PERMISSIONS_OF_ROLE = {
  customer: [],
  operator: ['ops:manage'],
  administrator: ['*'],
} as const satisfies Record<string, readonly string[]>;

export type Role = keyof typeof PERMISSIONS_OF_ROLE;

export const ROLES = Object.keys(PERMISSIONS_OF_ROLE) as readonly Role[];

export function permissionsOf(roles: readonly Role[]): string[] {
  return [...new Set(roles.flatMap((role): readonly string[] => PERMISSIONS_OF_ROLE[role]))];
}
