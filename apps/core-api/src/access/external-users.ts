import { type Caller, type Claims, isRole, quote, refused } from '#domain';
import type { ScopeConfig } from '../engine/configuration/scope-config.js';
import { directoryOf, GROUPS, teamsOf, USERS } from './directory.js';

/**
 * The caller whom an outside issuer vouches for. ACLs, tasks, reservations and passwords know people by name alone,
 * so a subject that bears a local name is refused, and a claimed group only ever stands for a group.
 */
export function externalCallerOf(config: ScopeConfig, { sub, groups }: Claims): Caller {
  const teams = teamsOf(config);
  const isNoGroup = (name: string): boolean =>
    name === '*' ||
    isRole(name) ||
    config.get(USERS, name) !== undefined ||
    teams.some(({ id }) => id === name);
  if (isNoGroup(sub) || config.get(GROUPS, sub)) {
    throw refused(
      'F00316',
      `The token's user ${quote(sub)} bears the name of a local user, group, team or role. Remove that one, or set SEPAL_JWT_USER_CLAIM to another claim.`,
    );
  }
  const claimed = groups.filter((name) => !isNoGroup(name));
  return config.view(directoryOf).resolveExternal(sub, claimed, [], false);
}
