import { Any } from 'typeorm';
import type { Operation } from '../../engine/operations/operation.js';
import { inFuture, inSeconds, NOW } from '../../platform/database/columns.js';
import { notePartChanges, partTopic } from '../components/component-topics.js';
import { ReservationEntity } from './reservation.entity.js';

export async function liveReservations(op: Operation, keys: readonly string[]): Promise<ReservationEntity[]> {
  await op.noteRead(keys.map((key) => partTopic('reservation', key)));
  return op.db
    .table(ReservationEntity)
    .findBy({ scope: op.scope, component: Any(keys), expiresAt: inFuture() });
}

export async function saveReservations(
  op: Operation,
  keys: readonly string[],
  seconds: number,
): Promise<void> {
  notePartChanges(op, 'reservation', keys);
  const held = { scope: op.scope, userId: op.user, reservedAt: NOW, expiresAt: inSeconds(seconds) };
  await op.db.table(ReservationEntity).upsert(
    keys.map((component) => ({ ...held, component })),
    ['scope', 'component'],
  );
}

export async function deleteReservations(op: Operation, keys: readonly string[]): Promise<void> {
  notePartChanges(op, 'reservation', keys);
  await op.db.table(ReservationEntity).delete({ scope: op.scope, component: Any(keys) });
}
