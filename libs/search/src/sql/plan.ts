import { CLASS_ID, CREATION_DATE, KEY } from '../fields.js';
import {
  allOf,
  anyOf,
  conjunctsOf,
  EVERYTHING,
  isAmong,
  testsOf,
  type FieldTest,
  type Filter,
} from '../filter.js';
import type { SearchQuery } from '../query.js';
import { filterSql, isInsideName, MOST_JOINS, needsJoin } from './conditions.js';
import {
  countSql,
  fitsTagRows,
  inCategory,
  isLabelTest,
  isListable,
  isTyped,
  needsRecheck,
  type Selection,
} from './matches.js';
import { componentRow, type Run, type Sql } from './statement.js';
import { fitsSiblings, hasTrigrams, scannedNameSql } from './tests.js';
import { textTestSql } from './words.js';

/** So few candidates are best checked one by one against the other criteria. */
const FEW_CANDIDATES = 2000;
/** The newest names that tell whether a pattern is common. */
const SAMPLE = 400;
/** From these shares on, reading all the names beats fetching those that trigrams point to. A count that stops reads fewer. */
const COMMON = { exactCount: 0.08, stoppingCount: 0.02 };

export type PlannedQuery = SearchQuery & Selection;

/** Measures the criteria where Postgres would guess, and says which of them to start from. */
export async function planOf(run: Run, given: SearchQuery): Promise<PlannedQuery> {
  if (given.inRecoveryBin || given.parentFolder !== undefined) return given;
  const query = await withRareWordsFound(run, given);
  const parts = conjunctsOf(query.filter);
  const [pattern, ...others] = parts.filter((part) => !isScannedAlong(part));
  if (pattern && others.length === 0 && isInsideName(pattern))
    return (await isCommon(run, query, pattern)) ? { ...query, probed: new Set([pattern]) } : query;
  const isWordy = (part: Filter): boolean => testsOf(part).some(({ test }) => test === 'matches');
  const joined = parts.filter((part) => needsJoin(part) || isWordy(part));
  const isListed = (part: Filter): boolean =>
    !isWordy(part) && testsOf(part).some(({ field }) => field === KEY);
  if (parts.some(isListed)) return { ...query, probed: new Set(joined.filter((part) => !isListed(part))) };
  if (joined.length < 2) return query;
  const labels = fitsTagRows(query)
    ? joined.filter((label) => isLabelTest(label) && answersAll(label, joined))
    : [];
  if (joined.length <= MOST_JOINS && labels.length === 0 && !joined.some(isTyped)) return query;

  const sizes = await sizesOf(run, query, candidatesAmong(joined));
  const sizeOf = (part: Filter): number =>
    sizes.get(part) ?? (isListable(part) ? FEW_CANDIDATES + 0.5 : Infinity);
  const ordered = joined.toSorted((a, b) => Math.min(sizeOf(a), 1e9) - Math.min(sizeOf(b), 1e9));
  const filter = allOf([...ordered, ...parts.filter((part) => !joined.includes(part))]);
  const driver = ordered.find((part) => sizeOf(part) <= FEW_CANDIDATES) ?? labels[0];
  return { ...query, filter, probed: driver && new Set(joined.filter((part) => part !== driver)) };
}

/** Postgres takes each form of an unknown word to be in one text of 200. So the few that have it are listed first. */
async function withRareWordsFound(run: Run, query: SearchQuery): Promise<SearchQuery> {
  const parts = conjunctsOf(query.filter);
  const tests = parts.filter(isTyped).flatMap(testsOf);
  if (tests.length === 0) return query;
  const holdersSql = (sql: Sql, test: FieldTest): string =>
    test.field.source === 'content'
      ? `component FROM document_text t WHERE scope = ${sql.scope} AND ${textTestSql(sql.bind, 't', test)}`
      : `key FROM components c WHERE ${inCategory(sql, 'c', query)} AND ${filterSql(sql, componentRow('c'), test)}`;
  const lists = await run<{ at: number; keys: string[] }>((sql) =>
    tests
      .map(
        (test, at) =>
          `SELECT ${at} AS at, ARRAY(SELECT ${holdersSql(sql, test)} LIMIT ${FEW_CANDIDATES}) AS keys`,
      )
      .join(' UNION ALL '),
  );
  const listed = (test: FieldTest): Filter => {
    const keys = lists.find(({ at }) => tests[at] === test)?.keys;
    if (!keys || keys.length === FEW_CANDIDATES) return test;
    return allOf([
      isAmong(KEY, keys),
      (test.field.source === 'content' ? test.field.readable : undefined) ?? EVERYTHING,
    ]);
  };
  return {
    ...query,
    filter: allOf(parts.map((part) => (isTyped(part) ? anyOf(testsOf(part).map(listed)) : part))),
  };
}

/** The index of names by creation holds these too. */
function isScannedAlong(filter: Filter): boolean {
  return testsOf(filter).every(({ field }) => field === CLASS_ID || field === CREATION_DATE);
}

function answersAll(label: Filter, joined: readonly Filter[]): boolean {
  return joined.every((other) => other === label || testsOf(other).every(fitsSiblings));
}

/** Patterns are measured only for want of others: their index is read whole before it gives a first row. */
function candidatesAmong(joined: readonly Filter[]): Filter[] {
  const listable = joined.filter((part) => isListable(part) && !isTyped(part));
  const quick = listable.filter((part) => !testsOf(part).some(needsRecheck));
  return quick.length > 0 ? quick : listable.slice(0, MOST_JOINS);
}

async function sizesOf(run: Run, query: SearchQuery, parts: readonly Filter[]): Promise<Map<Filter, number>> {
  if (parts.length === 0) return new Map();
  const [row] = await run<{ sizes: string[] }>((sql) => {
    const counts = parts.map((filter) =>
      countSql(sql, { ...query, filter, visible: EVERYTHING }, FEW_CANDIDATES),
    );
    return `SELECT ARRAY[${counts.join()}] AS sizes`;
  });
  return new Map(parts.map((part, at) => [part, Number(row?.sizes[at])]));
}

async function isCommon(run: Run, query: SearchQuery, pattern: FieldTest): Promise<boolean> {
  if (!hasTrigrams(pattern)) return true;
  const [row] = await run<{ count: string }>(
    (sql) => `SELECT count(*) FROM (
        SELECT scope, key, sort_text FROM components c WHERE ${inCategory(sql, 'c', query)}
        ORDER BY created_at DESC, key DESC LIMIT ${SAMPLE}
      ) newest WHERE ${scannedNameSql(sql.bind, 'newest', pattern)}`,
  );
  return (
    Number(row?.count) >= SAMPLE * COMMON[query.countUpTo === undefined ? 'exactCount' : 'stoppingCount']
  );
}
