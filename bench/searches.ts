import { deepStrictEqual, ok } from 'node:assert';
import type { ClientBase, Pool } from 'pg';
import type { SearchResponse } from '#search';
import type { Client } from './client.js';
import { COMMON_WORD, RARE } from './data.js';
import { inTurns, rate, timed, WARM_UP_SECONDS } from './measure.js';
import { PLAIN_CASES, PLAIN_TABLE, plainStatements } from './plain-cases.js';
import type { Report } from './report.js';
import {
  all,
  criterion,
  FEW_HITS,
  manyCriteria,
  RARE_SUBSTRINGS,
  READABLE,
  SEARCH_CASES,
  type SearchCase,
} from './search-cases.js';
import { Site } from './site.js';

const ROUNDS = 11;
const QUICK_ROUNDS = 101;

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

export async function compareWithSql(report: Report, { user, pool }: Site): Promise<void> {
  report.section('Searches', 'Hand-written SQL');
  for (const searchCase of SEARCH_CASES) {
    const row = await race(user, pool, searchCase);
    report.add({ ...row, unit: 'ms', target: '≤ 1.5 × + 3 ms', met: row.figure <= row.baseline * 1.5 + 3 });
  }
}

export async function compareWithScans(report: Report, { user, pool }: Site): Promise<void> {
  report.section('Substrings', 'Unindexed scan');
  const scanner = await pool.connect();
  // These statements cannot use the trigram indexes. Nor may they read the names from another index.
  await scanner.query('SET enable_indexonlyscan = off; SET max_parallel_workers_per_gather = 0');
  for (const searchCase of RARE_SUBSTRINGS) {
    const row = await race(user, scanner, searchCase);
    report.add({ ...row, unit: 'ms', target: '≤ 0.05', met: row.figure * 20 <= row.baseline });
  }
  scanner.release(true);
}

const counted = (name: string, { found }: SearchResponse): string =>
  `${name} (${found.toLocaleString('en')} found)`;

/** The plain table checks no ACL, but with one it must give Sepal's answers. */
export async function compareWithPlainTable(
  report: Report,
  { user, pool }: Site,
  bare: Client,
): Promise<void> {
  if ((await pool.query("SELECT FROM pg_class WHERE relname = 'plain_documents'")).rowCount === 0) {
    await pool.query(PLAIN_TABLE);
    await pool.query('VACUUM ANALYZE plain_documents');
  }
  await rate(1, WARM_UP_SECONDS, () => Promise.all(FEW_HITS.map((few) => search(user, few))));
  const capped: Parameters<Report['addTime']>[] = [];
  report.section('First page and exact count', 'Plain table');
  for (const [at, plain] of PLAIN_CASES.entries()) {
    const answer = await search(user, plain);
    const [page = [], [total] = [], buckets] = await Promise.all(
      plainStatements(plain, READABLE).map(
        async (sql) => (await pool.query<{ id: string; count: number }>(sql)).rows,
      ),
    );
    deepStrictEqual(
      [page.map(({ id }) => id), total?.count, buckets],
      [
        answer.results.map(({ id }) => id),
        answer.found,
        answer.buckets?.map(({ name, count }) => ({ name, count })),
      ],
      `${plain.name}: the answers differ`,
    );
    const [exact = NaN, stopping = NaN, baseline = NaN] = await inTurns(2 * ROUNDS - 1, [
      timed(() => search(user, plain)),
      timed(() => search(user, { ...plain, request: { ...plain.request, countUpTo: 10_000 } })),
      timed(() => bare.send('GET', `/plain/${at}`)),
    ]);
    report.addTime(counted(plain.name, answer), exact, baseline, '≤ 1 × + 5 ms', baseline + 5);
    capped.push([plain.name, stopping, baseline, '≤ ⅓, or 10 ms', Math.max(baseline / 3, 10)]);
  }
  report.section('The same, with `countUpTo: 10000`', 'Plain table');
  for (const row of capped) report.addTime(...row);
}

function inTurnsOf(user: Client, rounds: number, requests: object[]): Promise<number[]> {
  return inTurns(
    rounds,
    requests.map((request) => timed(() => search(user, { name: '', request }))),
  );
}

export async function compareCriteria(report: Report, { user }: Site): Promise<void> {
  report.section('Many criteria', 'With 10');
  const [figure = NaN, baseline = NaN] = await inTurnsOf(user, ROUNDS, [manyCriteria(100), manyCriteria(10)]);
  const name = counted(
    'A search of 100 criteria',
    await search(user, { name: '', request: manyCriteria(100) }),
  );
  report.addTime(name, figure, baseline, '≤ 12', 12 * baseline);
}

export async function compareRanking(report: Report, { user }: Site): Promise<void> {
  report.section('A ranked first page with passages', 'The `content` criterion');
  for (const text of [RARE.word, COMMON_WORD]) {
    const requests = [{ text }, { filterClauses: [all(criterion('content', 'CONTAINS', text))] }];
    const answer = await search(user, { name: text, request: { text } });
    ok(
      answer.results.every(({ highlights }) => highlights?.length),
      `${text}: a result has no passage`,
    );
    const isRare = text === RARE.word;
    const [figure = NaN, baseline = NaN] = await inTurnsOf(user, isRare ? QUICK_ROUNDS : ROUNDS, requests);
    if (isRare) report.addTime(counted('A rare word', answer), figure, baseline, '≤ 3', 3 * baseline);
    else
      report.addTime(
        counted('A word that half hold', answer),
        figure,
        baseline,
        '≤ 1 × + 50 ms',
        baseline + 50,
      );
  }
}
