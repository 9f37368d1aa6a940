import { ScopeEntity } from '../configuration/configuration.entities.js';
import { loadConfig, noSuchScope } from '../configuration/load-config.js';
import type { Collection, Definition } from '../configuration/scope-config.js';
import type { Operation } from '../operations/operation.js';

const TOPIC = 'definitions';

/** Precedes a handler's read of `op.config`, which is as old as the transaction. */
export async function noteDefinitionsRead(op: Operation): Promise<void> {
  const { isolation } = op.transaction;
  if (isolation.hasRead(TOPIC) || !(await op.noteRead([TOPIC]))) return;
  const { revision } = op.config;
  if (!(await op.db.table(ScopeEntity).existsBy({ id: op.scope, revision }))) isolation.loseOn(TOPIC);
}

/** Makes this the only transaction that changes the scope's definitions, and brings `op.config` up to date. */
export async function lockDefinitions(op: Operation): Promise<void> {
  const [row] = await op.db.query<{ revision: string }>(
    'SELECT revision FROM scopes WHERE id = $1 FOR UPDATE',
    [op.scope],
  );
  const config = row?.revision === op.config.revision ? op.config : await loadConfig(op.db, op.scope);
  if (!config) throw noSuchScope(op.scope);
  op.transaction.config = config;
}

/** The operation sees the change at once; every node sees it with the first request after the commit. */
export async function writeDefinitions<T extends Definition>(
  op: Operation,
  collection: Collection<T>,
  saved: readonly T[],
  removedIds: readonly string[] = [],
): Promise<void> {
  await lockDefinitions(op);
  const json = JSON.stringify(saved);
  const [row] = await op.db.query<{ revision: string }>(
    `WITH removed AS (
       DELETE FROM definitions WHERE scope = $1 AND kind = $2 AND id = ANY($4)
     ), saved AS (
       INSERT INTO definitions (scope, kind, id, body)
       SELECT $1, $2, body->>'id', body FROM jsonb_array_elements($3) AS body
       ON CONFLICT (scope, kind, id) DO UPDATE SET body = excluded.body
     )
     UPDATE scopes SET revision = nextval('revisions') WHERE id = $1 RETURNING revision`,
    [op.scope, collection.kind, json, removedIds],
  );
  if (!row) throw noSuchScope(op.scope);
  op.noteChange({ topics: [TOPIC] });
  op.transaction.config = op.config.with(collection, JSON.parse(json) as T[], removedIds, row.revision);
}
