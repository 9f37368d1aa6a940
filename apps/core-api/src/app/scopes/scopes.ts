import { Injectable } from '@nestjs/common';
import { conflict, parseBatch, parseShape, quote, requireRole, type Scope, scopeSchema } from '#domain';
import { passwordHashOf } from '../../access/credentials.repository.js';
import { USERS } from '../../access/directory.js';
import { createScope } from '../../content/model/create-scope.js';
import { noSuchScope } from '../../engine/configuration/load-config.js';
import { Operation } from '../../engine/operations/operation.js';
import { Pipeline } from '../../engine/pipeline/pipeline.js';
import { deleteScope } from './scopes.repository.js';

export const DEFAULT_SCOPE = 'default';

@Injectable()
export class Scopes {
  constructor(private readonly pipeline: Pipeline) {}

  /** The creator gets an account in each, with the password that they have now. */
  async create(op: Operation, body: unknown): Promise<Scope[]> {
    requireRole(op.caller, ['SYSTEM_ADMIN'], 'create scopes', 'F00302');
    const given = parseBatch(body, 'scopes', 'F00605').map((item) => parseShape(scopeSchema, item, 'scope'));
    const firstAdmin = op.config.get(USERS, op.user) ?? { id: op.user };
    const created: Scope[] = [];
    await this.pipeline.run(
      op,
      given.map((object) => ({ objectType: 'SCOPE', action: 'CREATE', subject: { id: object.id, object } })),
      {
        perform: async () => {
          const passwordHash = (await passwordHashOf(op.db, op.scope, op.user)) ?? null;
          for (const definition of given) {
            const scope = await createScope(op, definition, firstAdmin, passwordHash);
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
      await op.transaction.lockScopeExclusively(id);
      if (!(await deleteScope(op, id))) throw noSuchScope(id);
    }
  }
}
