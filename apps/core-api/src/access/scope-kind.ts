import { isDeepStrictEqual } from 'node:util';
import {
  conflict,
  firstRepeated,
  invalid,
  isAdministrator,
  quote,
  refused,
  requireRole,
  type Scope,
  scopeSchema,
} from '#domain';
import { ACLS, SCOPE } from '../engine/configuration/scope-config.js';
import type { DefinitionKind } from '../engine/definitions/definition-kind.js';
import type { Operation } from '../engine/operations/operation.js';
import { GROUPS, USERS } from './directory.js';
import { IDENTITY_MANAGERS } from './identity-kinds.js';
import { guardRoles } from './role-guard.js';

export function validateScope({ config }: Operation, { data, people }: Scope): void {
  if (data?.ACL !== undefined && !config.get(ACLS, data.ACL))
    throw invalid('F00322', `There is no ACL ${quote(data.ACL)} in the scope.`, { field: 'data.ACL' });
  const teams = (people?.profiles ?? []).map(({ id }) => id);
  const taken = firstRepeated(teams) ?? teams.find((id) => config.get(USERS, id) ?? config.get(GROUPS, id));
  if (taken !== undefined)
    throw conflict(
      'F00000',
      `The name ${quote(taken)} already exists, for a user, a group or a team. Choose another.`,
      { field: 'people.profiles' },
    );
}

/** For reading and updating a scope's own definition. To a token, no other scope exists. */
export const SCOPE_KIND: DefinitionKind<Scope> = {
  objectType: 'SCOPE',
  noun: 'scope',
  collection: SCOPE,
  schema: scopeSchema,
  codes: { absent: 'F00012', taken: 'F00601', empty: 'F00605' },
  saved: validateScope,
  changed: guardRoles,

  authorize(op, next, old) {
    requireRole(op.caller, IDENTITY_MANAGERS, 'update the scope', 'F00317');
    if (isAdministrator(op.caller) || isDeepStrictEqual({ ...next, people: null }, { ...old, people: null }))
      return;
    throw refused(
      'F00335',
      `${quote(op.user)} may change only the teams of the scope. Send the rest back as it is.`,
    );
  },
};
