import { isAdministrator, quote, refused, isRole } from '#domain';
import type { ScopeConfig } from '../engine/configuration/scope-config.js';
import type { Operation } from '../engine/operations/operation.js';
import { callerFor } from './caller-for.js';
import { directoryOf, GROUPS, teamsOf, USERS } from './directory.js';

/**
 * A manager of users may not change a holder of a role, themselves included. Membership can also be stated on a
 * group or a team, and nests, so this looks at the outcome.
 */
export function guardMemberships(op: Operation, before: ScopeConfig): void {
  if (isAdministrator(op.caller)) return;
  const { config, user, cause } = op;
  const counts = (name: string): boolean => !isIdleNewTeam(config, before, name);

  const authoritiesIn = (state: ScopeConfig): readonly string[] =>
    (cause.claims ? callerFor(state, cause.claims) : state.view(directoryOf).resolve(user)).authorities;
  const own = differing(authoritiesIn(before), authoritiesIn(config)).find(counts);
  if (own !== undefined)
    throw refused(
      'F00333',
      `${quote(user)} may not change their own membership of ${quote(own)}. Ask an administrator.`,
    );

  const [was, is] = [before.view(directoryOf), config.view(directoryOf)];
  const exists = (name: string): boolean => config.get(GROUPS, name) !== undefined || isTeam(config, name);
  for (const { id } of [...before.all(USERS), ...before.all(GROUPS)]) {
    const role = was.resolve(id).profiles.find(isRole);
    if (role === undefined) continue;
    const changed = differing(was.statedFor(id), is.statedFor(id)).find(
      (name) => exists(name) && counts(name),
    );
    if (changed !== undefined)
      throw refused(
        'F00333',
        `${quote(user)} may not change whether ${quote(id)}, who holds the role ${role}, belongs to ${quote(changed)}. Ask an administrator.`,
      );
  }
}

function differing(some: readonly string[], others: readonly string[]): string[] {
  return [...some.filter((name) => !others.includes(name)), ...others.filter((name) => !some.includes(name))];
}

function isTeam(config: ScopeConfig, name: string): boolean {
  return teamsOf(config).some(({ id }) => id === name);
}

/** A team that is being founded gives its members nothing, unless the model already has its name. */
function isIdleNewTeam(config: ScopeConfig, before: ScopeConfig, name: string): boolean {
  if (isTeam(before, name) || !isTeam(config, name)) return false;
  const { acls, classes, tagClasses } = config.model;
  const model = JSON.stringify([...acls.values(), ...classes.values(), ...tagClasses.values()]);
  // In a condition the name stands between escaped quotes.
  const text = JSON.stringify(name).slice(1, -1);
  return !model.includes(text);
}
