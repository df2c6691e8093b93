import { EVERY_PERMISSION, type PlatformSettings } from '@cleave/shared/application';
import type { JWTPayload } from 'jose';

const PERMISSIONS = 'permissions';
const SCOPE = /(^|\.)(scope|scp)$/;

/** A path such as `realm_access.roles`. A name may itself hold dots, as a URL does. */
export function claimAt(claims: unknown, path: string): unknown {
  if (typeof claims !== 'object' || claims === null) return undefined;
  if (!path.includes('.'))
    return Object.hasOwn(claims, path) ? Reflect.get(claims, path) : undefined;
  for (const [name, value] of Object.entries(claims)) {
    if (name === path) return value;
    const inner = path.startsWith(`${name}.`)
      ? claimAt(value, path.slice(name.length + 1))
      : undefined;
    if (inner !== undefined) return inner;
  }
  return undefined;
}

export function isForAudience(claims: JWTPayload, settings: PlatformSettings): boolean {
  const { authAudience, authAudiences, authAudienceClaim } = settings;
  const named = authAudienceClaim.flatMap((path) => claimAt(claims, path));
  // Identity signs with the setting as it stands.
  return [authAudience, ...authAudiences].some((audience) => named.includes(audience));
}

/** The claims add up, except that a provider which lists `permissions` has had the last word. */
export function permissionsIn(claims: JWTPayload, settings: PlatformSettings): string[] {
  const { authPermissionsClaim: paths, authScopePrefix } = settings;
  if (paths.includes(PERMISSIONS) && PERMISSIONS in claims) return namesIn(claims[PERMISSIONS]);
  return paths.flatMap((path) => {
    const names = namesIn(claimAt(claims, path));
    return SCOPE.test(path) ? permissionsOfScopes(names, authScopePrefix) : names;
  });
}

/** A client chooses which scopes it asks for, and some providers grant any that they do not know. */
function permissionsOfScopes(scopes: readonly string[], prefix = ''): string[] {
  return scopes
    .filter((scope) => scope.startsWith(prefix))
    .map((scope) => scope.slice(prefix.length))
    .filter((permission) => permission !== EVERY_PERMISSION);
}

function namesIn(claim: unknown): string[] {
  if (typeof claim === 'string') return claim.split(' ').filter(Boolean);
  return Array.isArray(claim) ? claim.filter((name) => typeof name === 'string') : [];
}
