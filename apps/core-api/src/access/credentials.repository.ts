import {
  DefinitionEntity,
  NEXT_REVISION,
  ScopeEntity,
} from '../engine/configuration/configuration.entities.js';
import type { Session } from '../platform/database/session.js';
import { CredentialEntity } from './credential.entity.js';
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
  return (await db.table(CredentialEntity).findOneBy({ scope, userId: user }))?.passwordHash;
}

/** Also lifts a lock-out. */
export async function savePasswordHash(
  db: Session,
  scope: string,
  user: string,
  hash: string | null,
): Promise<void> {
  await db
    .table(CredentialEntity)
    .upsert({ scope, userId: user, passwordHash: hash, failures: 0 }, ['scope', 'userId']);
}

/** Gives the account a new stamp, where no operation is under way. The new revision tells running nodes. */
export async function endTokens(db: Session, scope: string, user: string): Promise<void> {
  await db.table(ScopeEntity).update({ id: scope }, { revision: NEXT_REVISION });
  await db
    .table(DefinitionEntity)
    .update(
      { scope, kind: ACCOUNTS.kind, id: user },
      { body: () => "body || jsonb_build_object('stamp', gen_random_uuid())" },
    );
}

export async function deleteCredentials(db: Session, scope: string, user: string): Promise<void> {
  await db.table(CredentialEntity).delete({ scope, userId: user });
}

export async function clearFailures(db: Session, scope: string, user: string): Promise<void> {
  await db.table(CredentialEntity).update({ scope, userId: user }, { failures: 0 });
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
       SELECT failures, ceil(extract(epoch FROM failed_at - now()) + $5)::float8 AS seconds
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
