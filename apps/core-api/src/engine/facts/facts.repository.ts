import { formatDate, type Fact, type FactInput, type ObjectType, type Reference } from '#domain';
import type { Operation } from '../operations/operation.js';

export interface NewFact extends FactInput {
  objectType: string;
  objectId: string;
  /** The component's key, when the object is one. */
  component?: string;
}

export interface FactRow {
  id: string;
  object_type: ObjectType;
  object_id: string;
  action: string;
  user_id: string;
  handler: string | null;
  request_id: string;
  created_at: Date;
  details: Omit<FactInput, 'action'>;
}

export function factOf(row: FactRow): Fact {
  return {
    id: row.id,
    objectId: row.object_id,
    objectType: row.object_type,
    action: row.action,
    ...row.details,
    user: row.user_id,
    handler: row.handler ?? undefined,
    requestId: row.request_id,
    creationDate: formatDate(row.created_at),
  };
}

const INSERT = `INSERT INTO facts (scope, user_id, handler, request_id, object_type, object_id, component, action, details)
  SELECT $1, $2, $3, $4, "objectType", "objectId", component, action, details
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
  const [row] = (await op.db.query(`${INSERT} RETURNING *`, insertValues(op, [fact]))) as [FactRow];
  return factOf(row);
}

/** A component's history, oldest first, without that of an earlier component with its id. */
export async function factsOfComponent(
  op: Operation,
  { category, id }: Reference,
  key: string,
  start: number,
  max: number,
): Promise<Fact[]> {
  const rows = await op.db.query<FactRow>(
    `WITH history AS MATERIALIZED (SELECT * FROM facts WHERE scope = $1 AND object_id = $2 AND object_type = $3)
     SELECT * FROM history
     WHERE component = $4 OR component IS NULL AND request_id IN (SELECT request_id FROM history WHERE component = $4)
     ORDER BY id OFFSET $5 LIMIT $6`,
    [op.scope, id, category, key, start, max],
  );
  return rows.map(factOf);
}

export async function wasDeleted(op: Operation, objectType: ObjectType, objectId: string): Promise<boolean> {
  const rows = await op.db.query(
    "SELECT FROM facts WHERE scope = $1 AND object_id = $2 AND object_type = $3 AND action = 'DELETE' LIMIT 1",
    [op.scope, objectId, objectType],
  );
  return rows.length > 0;
}
