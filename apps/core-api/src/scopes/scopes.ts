import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import {
  conflict,
  firstRepeated,
  invalid,
  isAdministrator,
  parseBatch,
  parseShape,
  quote,
  refused,
  requireRole,
  scopeSchema,
  type Scope,
  type User,
} from '#domain';
import type { DefinitionKind } from '../configuration/definition-kind.js';
import { noSuchScope, writeDefinitions } from '../configuration/definitions.repository.js';
import { ACLS, CLASSES, ScopeConfig, TAG_CLASSES } from '../configuration/scope-config.js';
import { passwordHashOf } from '../identity/credentials.repository.js';
import { GROUPS, SCOPE, USERS } from '../identity/directory.js';
import { IDENTITY_MANAGERS, openAccount } from '../identity/identity-kinds.js';
import { guardRoles } from '../identity/role-guard.js';
import { Operation } from '../operations/operation.js';
import { Pipeline } from '../pipeline/pipeline.js';
import { BASE_ACLS, BASE_CLASSES, REGISTRATION_TAGS, SCOPE_ACL } from './base-objects.js';
import { deleteScope, insertScope } from './scopes.repository.js';

export const DEFAULT_SCOPE = 'default';

function validate({ config }: Operation, { data, people }: Scope): void {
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
  shelf: SCOPE,
  schema: scopeSchema,
  codes: { absent: 'F00012', taken: 'F00601', empty: 'F00605' },
  saved: validate,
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

/** Creates a scope with the base objects, and with `founder` as its administrator. Answers nothing if the id is taken. */
export async function foundScope(
  op: Operation,
  given: Scope,
  founder: User,
  passwordHash: string | null,
): Promise<Scope | undefined> {
  const revision = await insertScope(op, given.id);
  if (revision === undefined) return undefined;
  const inside = new Operation(
    op.transaction.alongside(new ScopeConfig(given.id, revision, new Map())),
    op.caller,
    op.cause,
  );

  const teams = given.people?.profiles ?? [];
  const founding = ['SYSTEM_ADMIN', 'ADMIN'].filter((role) => !teams.some(({ id }) => id === role));
  const profiles = [...teams, ...founding.map((id) => ({ id, name: id, principals: [founder.id] }))];
  const scope = { ...given, data: { ACL: SCOPE_ACL, ...given.data }, people: { ...given.people, profiles } };
  // Where the teams came with the scope, they stay as they were sent and the founder's own record names them.
  const ownTeams = ['SYSTEM_ADMIN', 'ADMIN'].filter((role) => !founding.includes(role));

  await writeDefinitions(inside, ACLS, BASE_ACLS);
  await writeDefinitions(inside, TAG_CLASSES, REGISTRATION_TAGS);
  await writeDefinitions(inside, CLASSES, BASE_CLASSES);
  await writeDefinitions(inside, USERS, [
    { ...founder, groups: undefined, profiles: ownTeams.length > 0 ? ownTeams : undefined },
  ]);
  await writeDefinitions(inside, SCOPE, [scope]);
  await openAccount(inside, founder.id, passwordHash);
  validate(inside, scope);
  return scope;
}

@Injectable()
export class Scopes {
  constructor(private readonly pipeline: Pipeline) {}

  /** The creator gets an account in each, with the password that they have now. */
  async create(op: Operation, body: unknown): Promise<Scope[]> {
    requireRole(op.caller, ['SYSTEM_ADMIN'], 'create scopes', 'F00302');
    const given = parseBatch(body, 'scopes', 'F00605').map((item) => parseShape(scopeSchema, item, 'scope'));
    const founder = op.config.get(USERS, op.user) ?? { id: op.user };
    const created: Scope[] = [];
    await this.pipeline.run(
      op,
      given.map((object) => ({ objectType: 'SCOPE', action: 'CREATE', subject: { id: object.id, object } })),
      {
        perform: async () => {
          const passwordHash = (await passwordHashOf(op.db, op.scope, op.user)) ?? null;
          for (const definition of given) {
            const scope = await foundScope(op, definition, founder, passwordHash);
            if (!scope)
              throw conflict(
                'F00601',
                `The scope ${quote(definition.id)} already exists. Choose another id.`,
                { field: 'id' },
              );
            created.push(scope);
          }
        },
      },
    );
    return created;
  }

  /** With everything in them. A scope is deleted from inside, or from the default scope. */
  async delete(op: Operation, ids: readonly string[]): Promise<void> {
    requireRole(op.caller, ['SYSTEM_ADMIN'], 'delete scopes', 'F00303');
    if (ids.includes(DEFAULT_SCOPE))
      throw conflict('F00303', `The scope "${DEFAULT_SCOPE}" always exists. Delete what is in it instead.`);
    const foreign = op.scope === DEFAULT_SCOPE ? undefined : ids.find((id) => id !== op.scope);
    if (foreign !== undefined) throw noSuchScope(foreign);

    await this.pipeline.run(
      op,
      ids.map((id) => ({ objectType: 'SCOPE', action: 'DELETE', subject: { id, object: { id } } })),
    );
    // Last, so that the facts and jobs of a scope's own deletion go with it.
    for (const id of ids) {
      await op.transaction.excludeOthers(id);
      if (!(await deleteScope(op, id))) throw noSuchScope(id);
    }
  }
}
