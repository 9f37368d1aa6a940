import { randomUUID } from 'node:crypto';
import {
  conflict,
  type Group,
  groupSchema,
  invalid,
  isRole,
  quote,
  requireRole,
  suggestion,
  type User,
  userSchema,
} from '#domain';
import { SCOPE } from '../engine/configuration/scope-config.js';
import type { DefinitionKind } from '../engine/definitions/definition-kind.js';
import { writeDefinitions } from '../engine/definitions/definitions.repository.js';
import type { Operation } from '../engine/operations/operation.js';
import { deleteCredentials, savePasswordHash } from './credentials.repository.js';
import { ACCOUNTS, GROUPS, teamsOf, USERS } from './directory.js';
import { guardRoles, requireAuthorityOver } from './role-guard.js';

export const IDENTITY_MANAGERS = ['ADMIN', 'USERS_MANAGER', 'SECURITY_ADMIN'] as const;

function authorize(op: Operation, _next: unknown, old: User | Group | undefined): void {
  requireRole(op.caller, IDENTITY_MANAGERS, 'manage users and groups');
  if (old) requireAuthorityOver(op, old.id);
}

/** ACLs and teams name users, groups and teams alike, so one name must mean one thing. */
function validate({ config }: Operation, { id, groups = [] }: User | Group, takenCode: string): void {
  const clash =
    (config.get(USERS, id) && config.get(GROUPS, id)) ?? teamsOf(config).find((team) => team.id === id);
  if (clash || id === '*' || isRole(id))
    throw conflict(
      takenCode,
      `The name ${quote(id)} already exists, for a user, a group or a team. Choose another.`,
      { field: 'id' },
    );

  const unknown = groups.find((group) => !config.get(GROUPS, group));
  if (unknown !== undefined) {
    const known = config.all(GROUPS).map((group) => group.id);
    throw invalid('T01020', `There is no group ${quote(unknown)}.${suggestion(unknown, known)}`, {
      field: 'groups',
    });
  }
}

/** Takes a removed name off every list, so that its next bearer inherits nothing. */
async function forget(op: Operation, id: string): Promise<void> {
  const without = (names?: string[]): string[] | undefined => names?.filter((name) => name !== id);
  const users = op.config.all(USERS).filter(({ groups }) => groups?.includes(id));
  await writeDefinitions(
    op,
    USERS,
    users.map((user) => ({ ...user, groups: without(user.groups) })),
  );
  const groups = op.config.all(GROUPS).filter((group) => [group.groups, group.members].flat().includes(id));
  await writeDefinitions(
    op,
    GROUPS,
    groups.map((group) => ({ ...group, groups: without(group.groups), members: without(group.members) })),
  );
  const profiles = teamsOf(op.config).map((team) => ({ ...team, principals: without(team.principals) }));
  await writeDefinitions(
    op,
    SCOPE,
    op.config.all(SCOPE).map((scope) => ({ ...scope, people: { ...scope.people, profiles } })),
  );
}

export async function openAccount(op: Operation, id: string, passwordHash: string | null): Promise<void> {
  await writeDefinitions(op, ACCOUNTS, [{ id, stamp: randomUUID() }]);
  await savePasswordHash(op.db, op.scope, id, passwordHash);
}

export const USER_KIND: DefinitionKind<User> = {
  objectType: 'USER',
  noun: 'user',
  collection: USERS,
  schema: userSchema,
  codes: { absent: 'T01007', taken: 'T01018' },
  authorize,
  changed: guardRoles,

  async saved(op, user, old) {
    validate(op, user, 'T01018');
    if (!old) await openAccount(op, user.id, null);
  },

  async removed(op, { id }) {
    await writeDefinitions(op, ACCOUNTS, [], [id]);
    await deleteCredentials(op.db, op.scope, id);

    await forget(op, id);
  },
};

export const GROUP_KIND: DefinitionKind<Group> = {
  objectType: 'GROUP',
  noun: 'group',
  collection: GROUPS,
  schema: groupSchema,
  codes: { absent: 'T01020', taken: 'T01019' },
  authorize,
  changed: guardRoles,
  saved(op, group) {
    validate(op, group, 'T01019');
  },
  removed: (op, { id }) => forget(op, id),
};

export const IDENTITY_KINDS: Record<'USER' | 'GROUP', DefinitionKind<User & Group>> = {
  USER: USER_KIND,
  GROUP: GROUP_KIND,
};
