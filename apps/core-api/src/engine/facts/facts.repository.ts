import { type Fact, type FactInput, formatDate, type ObjectType, type Reference } from '#domain';
import type { Operation } from '../operations/operation.js';
import { FactEntity } from './fact.entity.js';

export interface NewFact extends FactInput {
  objectType: string;
  objectId: string;
  /** The component's key, when the object is one. */
  component?: string;
}

/** What most facts have, and store as a null. */
export const NO_DETAILS = '{"technical":false,"updatedFields":[]}';

/** For the statements that TypeORM does not make. */
export const FACT_COLUMNS = `id, object_id AS "objectId", object_type AS "objectType", action,
  coalesce(details, '${NO_DETAILS}') AS details, user_id AS "userId", handler, request_id AS "requestId", created_at AS "createdAt"`;

export function factOf({
  id,
  objectId,
  objectType,
  action,
  details,
  userId,
  handler,
  requestId,
  createdAt,
}: FactEntity): Fact {
  return {
    id,
    objectId,
    objectType,
    action,
    ...details,
    user: userId,
    handler: handler ?? undefined,
    requestId,
    creationDate: formatDate(createdAt),
  };
}

const INSERT = `INSERT INTO facts (scope, user_id, handler, request_id, object_type, object_id, component, action, details)
  SELECT $1, $2, $3, $4, "objectType", "objectId", component, action, nullif(details, '${NO_DETAILS}')
  FROM jsonb_to_recordset($5) AS fact ("objectType" text, "objectId" text, component bigint, action text, details jsonb)`;

function insertValues(op: Operation, facts: readonly NewFact[]): unknown[] {
  const rows = facts.map(({ objectType, objectId, component, action, ...details }) => ({
    objectType,
    objectId,
    component,
    action,
    details,
  }));
  return [op.scope, op.user, op.run?.record.handler, op.cause.requestId, JSON.stringify(rows)];
}

export async function insertFacts(op: Operation, facts: readonly NewFact[]): Promise<void> {
  if (facts.length > 0) await op.db.defer(INSERT, insertValues(op, facts));
}

export async function insertFact(op: Operation, fact: NewFact): Promise<Fact> {
  const [row] = await op.db.query<FactEntity>(
    `${INSERT} RETURNING ${FACT_COLUMNS}`,
    insertValues(op, [fact]),
  );
  return factOf(row as FactEntity);
}

/** A component's history, oldest first, without that of an earlier component with its id. */
export async function factsOfComponent(
  op: Operation,
  { category, id }: Reference,
  key: string,
  start: number,
  max: number,
): Promise<Fact[]> {
  const rows = await op.db.query<FactEntity>(
    `WITH history AS MATERIALIZED (SELECT * FROM facts WHERE scope = $1 AND object_id = $2 AND object_type = $3)
     SELECT ${FACT_COLUMNS} FROM history
     WHERE component = $4 OR component IS NULL AND request_id IN (SELECT request_id FROM history WHERE component = $4)
     ORDER BY id OFFSET $5 LIMIT $6`,
    [op.scope, id, category, key, start, max],
  );
  return rows.map(factOf);
}

/** Prepared, since every new task asks. */
export async function wasDeleted(op: Operation, objectType: ObjectType, objectId: string): Promise<boolean> {
  const rows = await op.db.query(
    "SELECT FROM facts WHERE scope = $1 AND object_id = $2 AND object_type = $3 AND action = 'DELETE'",
    [op.scope, objectId, objectType],
  );
  return rows.length > 0;
}
