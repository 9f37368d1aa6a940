import pg from 'pg';
import type { Session } from '../../platform/database/session.js';
import type { Topic } from './topics.js';

const CHANGES_PER_ROW = 50;
/** A transaction that would have to check more rows than this is run again, with its turn. */
const MOST_ROWS = 20_000;
const TURN_IS_TAKEN = 'SP001';

/** One object's change. A creation has no `before`, a deletion no `after`, and some changes neither. */
export interface Change {
  topics: Topic[];
  before?: object;
  after?: object;
}

/** Which transactions had committed at some moment: all before `firstUnseen`, except those `running`. */
export interface Snapshot {
  oldestRunning: number;
  firstUnseen: number;
  running: number[];
}

export async function takeSnapshot(db: Session): Promise<Snapshot> {
  const [{ text }] = (await db.query('SELECT pg_current_snapshot()::text AS text')) as [{ text: string }];
  const [oldestRunning = 0, firstUnseen = 0, ...running] = text.split(/[:,]/).filter(Boolean).map(Number);
  return { oldestRunning, firstUnseen, running };
}

/** The statements leave with the commit, which fails if another transaction has one of the turns. */
export async function recordChanges(
  db: Session,
  scope: string,
  changes: readonly Change[],
  turns: number[],
): Promise<void> {
  for (let at = 0; at < changes.length; at += CHANGES_PER_ROW) {
    const some = changes.slice(at, at + CHANGES_PER_ROW);
    const topics = [...new Set(some.flatMap((change) => change.topics))];
    await db.defer('SELECT record_changes($1, $2, $3, $4)', [
      scope,
      at === 0 ? turns : [],
      topics,
      JSON.stringify(some),
    ]);
  }
}

/** The turn for which `recordChanges` failed, if that is why. */
export function takenTurnIn(error: unknown): number | undefined {
  return error instanceof pg.DatabaseError && error.code === TURN_IS_TAKEN ? Number(error.detail) : undefined;
}

/** What others have committed on these topics since the snapshot. Nothing, if that is too much to read. */
export async function changesSince(
  db: Session,
  scope: string,
  since: Snapshot,
  topics: Topic[],
  locks: number[],
): Promise<Change[] | undefined> {
  const rows = await db.query<{ changes: string }>(
    'SELECT changes_since($1, $2, $3, $4, $5, $6) AS changes',
    [scope, locks, since.firstUnseen, since.running, topics, MOST_ROWS],
  );
  return rows.length < MOST_ROWS ? rows.flatMap(({ changes }) => JSON.parse(changes) as Change[]) : undefined;
}

/** Deletes the changes that had been committed at `seen`, and those with another server's transaction ids. */
export async function deleteChanges(db: Session, seen: Snapshot): Promise<void> {
  await db.execute(
    `DELETE FROM recent_changes WHERE ctid = ANY(ARRAY(
       SELECT ctid FROM recent_changes
       WHERE xid < $1 AND xid <> ALL($2) OR xid >= (SELECT pg_snapshot_xmax(pg_current_snapshot())::text::bigint)
       FOR UPDATE SKIP LOCKED))`,
    [seen.firstUnseen, seen.running],
  );
}
