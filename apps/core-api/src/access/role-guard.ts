import { conflict, hasRole, isAdministrator, quote, refused, type Role, ROLES } from '#domain';
import type { ScopeConfig } from '../engine/configuration/scope-config.js';
import type { Operation } from '../engine/operations/operation.js';
import { directoryOf, GROUPS, teamsOf, USERS } from './directory.js';
import { guardMemberships } from './membership-guard.js';

/** The roles that are beyond the caller: they may neither hand them out nor touch those who hold them. */
function rolesBeyond({ caller }: Operation): readonly Role[] {
  if (hasRole(caller, 'SYSTEM_ADMIN')) return [];
  return isAdministrator(caller) ? ['SYSTEM_ADMIN'] : ROLES;
}

function rolesHeld(config: ScopeConfig, id: string, among: readonly Role[]): Role[] {
  const { profiles } = config.view(directoryOf).resolve(id);
  return among.filter((role) => profiles.includes(role));
}

export function requireAuthorityOver(op: Operation, id: string): void {
  const [role] = rolesHeld(op.config, id, rolesBeyond(op));
  if (role)
    throw refused('F00333', `${quote(op.user)} may not change ${quote(id)}, who holds the role ${role}.`);
}

function definedNames(config: ScopeConfig): Set<string> {
  return new Set([...config.all(USERS), ...config.all(GROUPS), ...teamsOf(config)].map(({ id }) => id));
}

/** Members need not exist here: a name may be that of a later user, or of an outside issuer's group. */
function listedNames(config: ScopeConfig): Set<string> {
  const members = config.all(GROUPS).flatMap((group) => group.members ?? []);
  const principals = teamsOf(config).flatMap((team) => team.principals ?? []);
  return new Set([...definedNames(config), ...members, ...principals]);
}

/**
 * Compares who holds which role before and after a change. Looking at the outcome covers every way to a role:
 * directly, through nested groups and teams, or by taking a name that a team already lists.
 */
export function guardRoles(op: Operation, before: ScopeConfig): void {
  const beyond = rolesBeyond(op);
  for (const namesIn of beyond.length > 0 ? [definedNames, listedNames] : []) {
    const [was, is] = [namesIn(before), namesIn(op.config)];
    for (const id of new Set([...was, ...is])) {
      const held = was.has(id) ? rolesHeld(before, id, beyond) : [];
      const holds = is.has(id) ? rolesHeld(op.config, id, beyond) : [];
      const role = beyond.find((candidate) => held.includes(candidate) !== holds.includes(candidate));
      if (role)
        throw refused(
          'F00333',
          `${quote(op.user)} may not change who holds the role ${role}, as this would for ${quote(id)}.`,
        );
    }
  }
  guardMemberships(op, before);

  const directory = op.config.view(directoryOf);
  if (!op.config.all(USERS).some(({ id }) => isAdministrator(directory.resolve(id)))) {
    throw conflict(
      'F00333',
      'This would leave the scope without an administrator. Give another user the role ADMIN first.',
    );
  }
}
