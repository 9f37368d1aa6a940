import type { Operation } from '../../engine/operations/operation.js';

export interface ReservationRow {
  component: string;
  user_id: string;
  reserved_at: Date;
  expires_at: Date;
}

export function liveReservations(op: Operation, keys: readonly string[]): Promise<ReservationRow[]> {
  return op.db.query(
    'SELECT * FROM reservations WHERE scope = $1 AND component = ANY($2) AND expires_at > now()',
    [op.scope, keys],
  );
}

export async function saveReservations(
  op: Operation,
  keys: readonly string[],
  seconds: number,
): Promise<void> {
  await op.db.query(
    `INSERT INTO reservations (scope, component, user_id, expires_at)
     SELECT $1, unnest($2::bigint[]), $3, now() + $4 * interval '1 second'
     ON CONFLICT (scope, component) DO UPDATE SET user_id = excluded.user_id, reserved_at = now(), expires_at = excluded.expires_at`,
    [op.scope, keys, op.user, seconds],
  );
}

export async function deleteReservations(op: Operation, keys: readonly string[]): Promise<void> {
  await op.db.query('DELETE FROM reservations WHERE scope = $1 AND component = ANY($2)', [op.scope, keys]);
}
