import { createHash } from 'node:crypto';
import { CONNECTOR_LIMITS } from '#connectors';
import type { Operation } from '../../engine/operations/operation.js';
import type { Session } from '../../platform/database/session.js';

const digestOf = (...parts: string[]): Buffer => createHash('sha256').update(JSON.stringify(parts)).digest();

/** The connector, the method, and the step or the delivery id. */
export type MethodKey = [string, string, string];

export async function findLastRun(op: Operation, key: MethodKey): Promise<string | undefined> {
  const [row] = await op.db.query<{ last_run: string }>(
    'SELECT last_run FROM connector_last_runs WHERE scope = $1 AND connector = $2 AND method = $3 AND step = $4',
    [op.scope, ...key],
  );
  return row?.last_run;
}

export async function saveLastRun(op: Operation, key: MethodKey, date: string): Promise<void> {
  await op.db.query(
    `INSERT INTO connector_last_runs VALUES ($1, $2, $3, $4, $5)
     ON CONFLICT (scope, connector, method, step) DO UPDATE SET last_run = $5`,
    [op.scope, ...key, date],
  );
}

export async function deleteLastRuns(op: Operation, connector: string): Promise<void> {
  await op.db.query('DELETE FROM connector_last_runs WHERE scope = $1 AND connector = $2', [
    op.scope,
    connector,
  ]);
}

/** False for a repeat. One that arrives while the first is still being accepted waits for its fate. */
export async function claimDelivery(op: Operation, key: MethodKey): Promise<boolean> {
  const rows = await op.db.query(
    'INSERT INTO connector_deliveries (scope, digest) VALUES ($1, $2) ON CONFLICT DO NOTHING RETURNING 1',
    [op.scope, digestOf(...key)],
  );
  return rows.length > 0;
}

export async function releaseDelivery(op: Operation, key: MethodKey): Promise<void> {
  await op.db.query('DELETE FROM connector_deliveries WHERE scope = $1 AND digest = $2', [
    op.scope,
    digestOf(...key),
  ]);
}

export async function insertAuthorization(op: Operation, state: string, sealed: string): Promise<void> {
  await op.db.query(
    `INSERT INTO connector_authorizations VALUES ($1, $2, $3, now() + $4 * interval '1 second')`,
    [op.scope, digestOf(state), sealed, CONNECTOR_LIMITS.authorizationSeconds],
  );
}

/** Gives each authorization out once. */
export async function takeAuthorization(
  db: Session,
  scope: string,
  state: string,
): Promise<string | undefined> {
  const [row] = await db.query<{ sealed: string }>(
    'DELETE FROM connector_authorizations WHERE scope = $1 AND state_digest = $2 AND expires_at > now() RETURNING sealed',
    [scope, digestOf(state)],
  );
  return row?.sealed;
}

export async function deleteExpired(db: Session): Promise<void> {
  await db.query('DELETE FROM connector_authorizations WHERE expires_at < now()');
  await db.query(`DELETE FROM connector_deliveries WHERE received_at < now() - $1 * interval '1 day'`, [
    CONNECTOR_LIMITS.deliveryRetentionDays,
  ]);
}
