import type { Scope, User } from '#domain';
import { USERS } from '../../access/directory.js';
import { openAccount } from '../../access/identity-kinds.js';
import { validateScope } from '../../access/scope-kind.js';
import { ScopeEntity } from '../../engine/configuration/configuration.entities.js';
import { ACLS, CLASSES, SCOPE, ScopeConfig, TAG_CLASSES } from '../../engine/configuration/scope-config.js';
import { writeDefinitions } from '../../engine/definitions/definitions.repository.js';
import { Operation } from '../../engine/operations/operation.js';
import { BASE_ACLS, BASE_CLASSES, REGISTRATION_TAGS, SCOPE_ACL } from './base-objects.js';

/** Answers its first revision, or nothing if the id is taken. */
async function insertScope(op: Operation, id: string): Promise<string | undefined> {
  if (!(await op.db.insertIfAbsent(ScopeEntity, { id }))) return undefined;
  return (await op.db.table(ScopeEntity).findOneByOrFail({ id })).revision;
}

/** Creates a scope with the base objects, and with `firstAdmin` as its administrator. Answers nothing if the id is taken. */
export async function createScope(
  op: Operation,
  given: Scope,
  firstAdmin: User,
  passwordHash: string | null,
): Promise<Scope | undefined> {
  const revision = await insertScope(op, given.id);
  if (revision === undefined) return undefined;
  const inside = new Operation(
    op.transaction.inScope(new ScopeConfig(given.id, revision, new Map())),
    op.caller,
    op.cause,
  );

  const teams = given.people?.profiles ?? [];
  const addedTeams = ['SYSTEM_ADMIN', 'ADMIN'].filter((role) => !teams.some(({ id }) => id === role));
  const profiles = [...teams, ...addedTeams.map((id) => ({ id, name: id, principals: [firstAdmin.id] }))];
  const scope = { ...given, data: { ACL: SCOPE_ACL, ...given.data }, people: { ...given.people, profiles } };
  // Where the teams came with the scope, they stay as they were sent and the first administrator's own record names them.
  const ownTeams = ['SYSTEM_ADMIN', 'ADMIN'].filter((role) => !addedTeams.includes(role));

  await writeDefinitions(inside, ACLS, BASE_ACLS);
  await writeDefinitions(inside, TAG_CLASSES, REGISTRATION_TAGS);
  await writeDefinitions(inside, CLASSES, BASE_CLASSES);
  await writeDefinitions(inside, USERS, [
    { ...firstAdmin, groups: undefined, profiles: ownTeams.length > 0 ? ownTeams : undefined },
  ]);
  await writeDefinitions(inside, SCOPE, [scope]);
  await openAccount(inside, firstAdmin.id, passwordHash);
  validateScope(inside, scope);
  return scope;
}
