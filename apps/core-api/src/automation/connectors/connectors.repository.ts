import { createHash } from 'node:crypto';
import { CONNECTOR_LIMITS } from '#connectors';
import type { Operation } from '../../engine/operations/operation.js';
import { inFuture, inSeconds, notAfter, NOW } from '../../platform/database/columns.js';
import type { Session } from '../../platform/database/session.js';
import { AuthorizationEntity, DeliveryEntity, LastRunEntity } from './connectors.entities.js';

const digestOf = (...parts: string[]): Buffer => createHash('sha256').update(JSON.stringify(parts)).digest();

/** The connector, the method, and the step or the delivery id. */
export type MethodKey = [string, string, string];

export async function findLastRun(
  { db, scope }: Operation,
  [connector, method, step]: MethodKey,
): Promise<string | undefined> {
  return (await db.table(LastRunEntity).findOneBy({ scope, connector, method, step }))?.lastRun;
}

export async function saveLastRun(
  { db, scope }: Operation,
  [connector, method, step]: MethodKey,
  lastRun: string,
): Promise<void> {
  await db
    .table(LastRunEntity)
    .upsert({ scope, connector, method, step, lastRun }, ['scope', 'connector', 'method', 'step']);
}

export async function deleteLastRuns(op: Operation, connector: string): Promise<void> {
  await op.db.table(LastRunEntity).delete({ scope: op.scope, connector });
}

/** False for a repeat. One that arrives while the first is still being accepted waits for its fate. */
export function claimDelivery(op: Operation, key: MethodKey): Promise<boolean> {
  return op.db.insertIfAbsent(DeliveryEntity, { scope: op.scope, digest: digestOf(...key) });
}

export async function releaseDelivery(op: Operation, key: MethodKey): Promise<void> {
  await op.db.table(DeliveryEntity).delete({ scope: op.scope, digest: digestOf(...key) });
}

export async function insertAuthorization(op: Operation, state: string, sealed: string): Promise<void> {
  const expiresAt = inSeconds(CONNECTOR_LIMITS.authorizationSeconds);
  await op.db
    .table(AuthorizationEntity)
    .insert({ scope: op.scope, stateDigest: digestOf(state), sealed, expiresAt });
}

/** Gives each authorization out once. */
export async function takeAuthorization(
  db: Session,
  scope: string,
  state: string,
): Promise<string | undefined> {
  const where = { scope, stateDigest: digestOf(state), expiresAt: inFuture() };
  const found = await db.table(AuthorizationEntity).findOneBy(where);
  return found && (await db.table(AuthorizationEntity).delete(where)).affected ? found.sealed : undefined;
}

export async function deleteExpired(db: Session): Promise<void> {
  const oldest = inSeconds(-CONNECTOR_LIMITS.deliveryRetentionDays * 86_400);
  await db.table(AuthorizationEntity).delete({ expiresAt: notAfter(NOW) });
  await db.table(DeliveryEntity).delete({ receivedAt: notAfter(oldest) });
}
