import type { Session } from '../platform/database/session.js';
import { ACCOUNTS } from './directory.js';

export interface Lockout {
  attempts: number;
  seconds: number;
}

export async function passwordHashOf(
  db: Session,
  scope: string,
  user: string,
): Promise<string | null | undefined> {
  const [row] = await db.query<{ password_hash: string | null }>(
    'SELECT password_hash FROM credentials WHERE scope = $1 AND user_id = $2',
    [scope, user],
  );
  return row?.password_hash;
}

/** Also lifts a lock-out. */
export async function savePasswordHash(
  db: Session,
  scope: string,
  user: string,
  hash: string | null,
): Promise<void> {
  await db.query(
    `INSERT INTO credentials (scope, user_id, password_hash) VALUES ($1, $2, $3)
     ON CONFLICT (scope, user_id) DO UPDATE SET password_hash = $3, failures = 0`,
    [scope, user, hash],
  );
}

/** Gives the account a new stamp, where no operation is under way. The new revision tells running nodes. */
export async function endTokens(db: Session, scope: string, user: string): Promise<void> {
  await db.query("UPDATE scopes SET revision = nextval('revisions') WHERE id = $1", [scope]);
  await db.query(
    `UPDATE definitions SET body = body || jsonb_build_object('stamp', gen_random_uuid())
     WHERE scope = $1 AND kind = $2 AND id = $3`,
    [scope, ACCOUNTS.kind, user],
  );
}

export async function deleteCredentials(db: Session, scope: string, user: string): Promise<void> {
  await db.query('DELETE FROM credentials WHERE scope = $1 AND user_id = $2', [scope, user]);
}

export async function clearFailures(db: Session, scope: string, user: string): Promise<void> {
  await db.query('UPDATE credentials SET failures = 0 WHERE scope = $1 AND user_id = $2', [scope, user]);
}

/**
 * Counts an attempt, unless the account is locked: then it answers the seconds left.
 * One statement decides, so that guesses sent together get no more tries than guesses sent in turn.
 */
export async function recordAttempt(
  db: Session,
  scope: string,
  user: string,
  succeeded: boolean,
  lockout: Lockout,
): Promise<number | undefined> {
  const [row] = await db.query<{ seconds: number }>(
    `WITH account AS (
       SELECT failures, ceil(extract(epoch FROM failed_at - now()) + $5)::int AS seconds
       FROM credentials WHERE scope = $1 AND user_id = $2 FOR UPDATE
     ), counted AS (
       UPDATE credentials SET failed_at = now(),
         failures = CASE WHEN $3 THEN 0 WHEN account.seconds > 0 THEN account.failures + 1 ELSE 1 END
       FROM account WHERE scope = $1 AND user_id = $2 AND NOT (account.failures >= $4 AND account.seconds > 0)
     )
     SELECT seconds FROM account WHERE failures >= $4 AND seconds > 0`,
    [scope, user, succeeded, lockout.attempts, lockout.seconds],
  );
  return row?.seconds;
}
