import { deepStrictEqual, ok } from 'node:assert';
import type { ClientBase, Pool } from 'pg';
import type { SearchResponse } from '#search';
import type { Client } from './client.js';
import { inTurns, rate, timed, WARM_UP_SECONDS } from './measure.js';
import type { Report } from './report.js';
import { FEW_HITS, RARE_SUBSTRINGS, SEARCH_CASES, type SearchCase } from './search-cases.js';

const ROUNDS = 21;
const QUICK_ROUNDS = 301;

function search(
  user: Client,
  { path = 'documents', request }: Omit<SearchCase, 'sql'>,
): Promise<SearchResponse> {
  return user.json('POST', `/rest/${path}/search`, request);
}

/** Sepal's time and that of the fastest statement, which must all give the same answer. */
async function race(
  user: Client,
  db: Pool | ClientBase,
  searchCase: SearchCase,
): Promise<{ work: string; figure: number; baseline: number }> {
  const { found, results } = await search(user, searchCase);
  const times: number[] = [];
  for (const sql of searchCase.sql) {
    const [row] = (await db.query<{ found: string; page: { id: string }[] }>(sql)).rows;
    deepStrictEqual(
      [Number(row?.found), row?.page.map(({ id }) => id)],
      [found, results.map(({ id }) => id)],
      `${searchCase.name}: the answers differ`,
    );
    times.push(await timed(() => db.query(sql))());
  }
  const contenders = searchCase.sql.filter((_, at) => (times[at] ?? 0) < 2 * Math.min(...times));
  const rounds = Math.min(...times) < 20 ? QUICK_ROUNDS : ROUNDS;
  const [figure = NaN, ...baselines] = await inTurns(rounds, [
    timed(() => search(user, searchCase)),
    ...contenders.map((sql) => timed(() => db.query(sql))),
  ]);
  return {
    work: `${searchCase.name} (${found.toLocaleString('en')} found)`,
    figure,
    baseline: Math.min(...baselines),
  };
}

export async function compareWithSql(report: Report, user: Client, pool: Pool): Promise<void> {
  report.section('Searches', 'Hand-written SQL');
  for (const searchCase of SEARCH_CASES) {
    const row = await race(user, pool, searchCase);
    report.add({ ...row, unit: 'ms', target: '≤ 1.5 × + 3 ms', met: row.figure <= row.baseline * 1.5 + 3 });
  }
}

export async function compareWithScans(report: Report, user: Client, pool: Pool): Promise<void> {
  report.section('Substrings', 'Unindexed scan');
  const scanner = await pool.connect();
  // The page's few bodies are still read by key: only the trigram indexes, which need a bitmap scan, are out of use.
  await scanner.query('SET enable_bitmapscan = off');
  for (const searchCase of RARE_SUBSTRINGS) {
    const row = await race(user, scanner, searchCase);
    report.add({ ...row, unit: 'ms', target: '≤ 0.05', met: row.figure * 20 <= row.baseline });
  }
  scanner.release(true);
}

export async function timeFewHits(user: Client): Promise<number[]> {
  for (const searchCase of FEW_HITS) {
    const { found } = await search(user, searchCase);
    ok(found > 0 && found < 100, `${searchCase.name} finds ${found}`);
  }
  const searches = FEW_HITS.map((searchCase) => timed(() => search(user, searchCase)));
  // So that the first size is not measured on a colder server than the second.
  await rate(1, WARM_UP_SECONDS, () => Promise.all(searches.map((timing) => timing())));
  return inTurns(QUICK_ROUNDS, searches);
}

export function compareSizes(report: Report, small: readonly number[], large: readonly number[]): void {
  report.section('Searches with under 100 hits', 'At a tenth of the size');
  for (const [at, { name }] of FEW_HITS.entries()) {
    const [figure = NaN, baseline = NaN] = [large[at], small[at]];
    report.add({ work: name, figure, baseline, unit: 'ms', target: '≤ 2', met: figure <= baseline * 2 });
  }
}
