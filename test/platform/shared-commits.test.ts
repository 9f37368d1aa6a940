import { afterAll, beforeEach, expect, test } from 'vitest';
import { openPool } from '../../apps/core-api/src/platform/database/database.js';
import { Session } from '../../apps/core-api/src/platform/database/session.js';
import { SharedCommits } from '../../apps/core-api/src/platform/database/shared-commits.js';
import { createDatabase } from '../support/database.js';

const { url } = await createDatabase();
const [pool, side] = [openPool(url, 8), openPool(url, 1)];
const sharedCommits = new SharedCommits(side);
afterAll(() => Promise.all([pool.end(), side.end()]));
beforeEach(() => pool.query('DROP TABLE IF EXISTS rows; CREATE TABLE rows (n int CHECK (n > 0), pad text)'));

const INSERT = 'INSERT INTO rows VALUES ($1, $2)';

/** An open transaction that has sent nothing, and will store these numbers. */
async function storing(numbers: number[], { pad = '', opening = 1 } = {}) {
  const db = new Session(pool, side, sharedCommits);
  await db.beginLater('SELECT 1 / $1::int', [opening]);
  for (const number of numbers) await db.defer(INSERT, [number, pad]);
  return db;
}

const commitAll = (sessions: Session[]) =>
  Promise.all(
    sessions.map((db) =>
      db.commit().then(
        () => 'committed',
        (error) => db.rollback().then(() => error.code),
      ),
    ),
  );

/** The stored numbers, grouped by the transaction that wrote them. */
const stored = async () =>
  (await pool.query('SELECT array_agg(n ORDER BY n) FROM rows GROUP BY xmin::text ORDER BY 1')).rows.map(
    (row) => row.array_agg,
  );

test('small transactions that arrive during a commit share the next, and a large one goes alone', async () => {
  const small = await Promise.all([[1], [2, 3], [4]].map((numbers) => storing(numbers)));
  await commitAll([...small, await storing([5], { pad: 'x'.repeat(40_000) })]);
  expect(await stored()).toEqual([[1], [2, 3, 4], [5]]);
});

test('one that fails stores nothing, and the others are stored once', async () => {
  const sessions = await Promise.all([
    storing([1]),
    storing([2]),
    storing([3, -1]),
    storing([4], { opening: 0 }),
    storing([5]),
  ]);
  expect(await commitAll(sessions)).toEqual(['committed', 'committed', '23514', '22012', 'committed']);
  expect(await stored()).toEqual([[1], [2], [5]]);
  expect(sessions.map((db) => db.assumptionFailed)).toEqual([false, false, false, true, false]);
});

/** Leaves a transaction waiting inside its COMMIT, until `gate` is closed. */
async function heldInCommit() {
  await pool.query(`
    CREATE OR REPLACE FUNCTION wait() RETURNS trigger LANGUAGE plpgsql
      AS 'BEGIN PERFORM pg_advisory_xact_lock(1); RETURN NULL; END';
    CREATE CONSTRAINT TRIGGER wait AFTER INSERT ON rows INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION wait()`);
  const db = await storing([1]);
  const [gate, lane] = await Promise.all([pool.connect(), side.connect()]);
  lane.release();
  await gate.query('SELECT pg_advisory_lock(1)');
  const outcome = commitAll([db]);
  const atTheGate = `SELECT FROM pg_locks WHERE pg_backend_pid() = ANY(pg_blocking_pids(pid))
    AND waitstart < clock_timestamp() - interval '100 ms'`;
  await expect.poll(async () => (await gate.query(atTheGate)).rowCount).toBe(1);
  return { db, gate, lane, outcome };
}

test('a commit that waits for a lock, as one that queues a job does, is not refused', async () => {
  const { gate, outcome } = await heldInCommit();
  gate.release(true);
  expect([await outcome, await stored()]).toEqual([['committed'], [[1]]]);
});

test('a connection that is lost on the way is never taken for a refusal, which would be tried again', async () => {
  // Its COMMIT goes through with nobody to tell.
  const { db, gate, lane, outcome } = await heldInCommit();
  lane.connection.stream.destroy();
  gate.release(true);

  expect([await outcome, db.assumptionFailed]).toEqual([['T00007'], false]);
  await expect.poll(stored).toEqual([[1]]);
});

test('a statement that was prepared just before a failure can be used again on that connection', async () => {
  const single = openPool(url, 1);
  for (const number of [-1, 1]) {
    const db = new Session(single);
    await db.beginLater('SELECT', []);
    await db.defer(INSERT, [number, '']);
    await commitAll([db]);
  }
  await single.end();
  expect(await stored()).toEqual([[1]]);
});
