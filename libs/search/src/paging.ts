import type { TagField } from './fields.js';
import { allOf } from './filter.js';
import type { SearchQuery } from './query.js';
import { costOf, countSql, matchesSql, type Selection } from './sql/matches.js';
import {
  earlyMatches,
  fewMatches,
  hasTag,
  isByCreation,
  leadingTag,
  listedMatches,
  matchesWithoutTag,
  matchesWithTag,
  pageSql,
  plannedMatches,
  type PageRow,
  type Source,
  type Window,
} from './sql/pages.js';
import type { Run, Sql } from './sql/statement.js';

/** Up to this many matches, sorting them all beats looking for them along the index of the order. */
const FEW_MATCHES = 500;
/** The same, when an index gives their sort values too. */
const SORTED_MATCHES = 4 * FEW_MATCHES;
/** Checking one component costs about as much as reading this many entries of an index. */
const PROBE_COST = 16;

export interface CountedPage {
  /** Exact up to the query's `countUpTo`. */
  found: number;
  rows: PageRow[];
}

/** Exact up to `most`. */
export async function count(run: Run, selection: Selection, most?: number): Promise<number> {
  const [row] = await run<{ count: string }>((sql) => `SELECT ${countSql(sql, selection, most)} AS count`);
  return Number(row?.count);
}

function read(run: Run, window: Window, source: (sql: Sql) => Source): Promise<PageRow[]> {
  return run<PageRow>((sql) => pageSql(sql, source(sql), window));
}

export async function countedPage(run: Run, query: SearchQuery): Promise<CountedPage> {
  const { start, max, countUpTo } = query;
  if (max === 0) return { found: await count(run, query, countUpTo), rows: [] };
  const window = { limit: max, offset: start };
  const cost = isByCreation(query) ? costOf(query) : 'counted';

  if (cost === 'ordered') {
    const rows = await run<PageRow & { found: string | null }>((sql) => {
      // A page that is not full is the last, and spares the count.
      const found = `CASE count(*) OVER () WHEN ${sql.bind(max)} THEN ${countSql(sql, query, countUpTo)} END AS found, `;
      return pageSql(sql, listedMatches(sql, query), window, found);
    });
    if (rows.length === 0 && start > 0) return { found: await count(run, query, countUpTo), rows };
    return { found: Number(rows[0]?.found ?? start + rows.length), rows };
  }
  let listed = 0;
  if (cost === 'costly' || cost === 'listed') {
    const most = Math.max(SORTED_MATCHES, cost === 'costly' ? (countUpTo ?? Infinity) : 0);
    const page = await pageOfListed(run, query, most === Infinity ? undefined : most);
    if (page && page.found <= most) return page;
    listed = page?.found ?? 0;
  }
  const found = listed > (countUpTo ?? Infinity) ? listed : await count(run, query, countUpTo);
  if (found > (countUpTo ?? Infinity)) return { found, rows: await pageInOrder(run, query, window) };
  return { found, rows: found <= start ? [] : await pageOfCounted(run, query, found) };
}

/**
 * The count and the page from one listing of the matches, which stops just past `most` of them.
 * Nothing when the page is past the last one listed, since its rows carry the count.
 */
async function pageOfListed(run: Run, query: SearchQuery, most?: number): Promise<CountedPage | undefined> {
  const window = { limit: query.max, offset: query.start };
  const rows = await run<PageRow & { found: string }>((sql) => {
    const all = `matches AS MATERIALIZED (${matchesSql(sql, query)})`;
    // The limit stands apart: inside, it would tempt Postgres to scan the table in the hope of an early end.
    const first = most === undefined ? '' : `, first AS MATERIALIZED (TABLE matches LIMIT ${most + 1})`;
    const listed = first ? 'first' : 'matches';
    const found = `(SELECT count(*) FROM ${listed}) AS found, `;
    return `WITH ${all}${first} ${pageSql(sql, listedMatches(sql, query, listed), window, found)}`;
  });
  return rows[0] || query.start === 0 ? { found: Number(rows[0]?.found ?? 0), rows } : undefined;
}

/** The exact count chooses the plan better than Postgres' estimate would. */
async function pageOfCounted(run: Run, query: SearchQuery, found: number): Promise<PageRow[]> {
  const window = { limit: Math.min(query.max, found - query.start), offset: query.start };
  if (!isByCreation(query)) {
    return found > FEW_MATCHES
      ? pageInOrder(run, query, window)
      : read(run, window, (sql) => fewMatches(sql, query));
  }
  return pageByCreation(run, query, window, found > SORTED_MATCHES ? Math.floor(found / PROBE_COST) : 0);
}

/** `found` is the number of matches, where it is known. */
export function pageInOrder(run: Run, query: SearchQuery, window: Window, found = 0): Promise<PageRow[]> {
  const tag = leadingTag(query);
  if (tag) return pageByTag(run, query, tag, window);
  if (!isByCreation(query)) return read(run, window, (sql) => plannedMatches(sql, query));
  const budget =
    costOf(query) === 'ordered'
      ? 0
      : Math.max(SORTED_MATCHES + 4 * window.limit, Math.floor(found / PROBE_COST));
  return pageByCreation(run, query, window, budget);
}

/** Common matches fill a page at once, unless they are all old: so only `budget` components are tried. */
async function pageByCreation(
  run: Run,
  query: SearchQuery,
  window: Window,
  budget: number,
): Promise<PageRow[]> {
  if (budget > (window.offset ?? 0) + window.limit) {
    const rows = await read(run, window, (sql) => earlyMatches(sql, query, budget, window.after));
    if (rows.length === window.limit) return rows;
  }
  return read(run, window, (sql) => listedMatches(sql, query));
}

/** The tag's index gives those that have it, in order. Those that lack it follow. */
async function pageByTag(run: Run, query: SearchQuery, tag: TagField, window: Window): Promise<PageRow[]> {
  const without = (sql: Sql): Source => matchesWithoutTag(sql, query, tag);
  if (window.after?.[0] === null) return read(run, window, without);
  const rows = await read(run, window, (sql) => matchesWithTag(sql, query, tag));
  if (rows.length === window.limit) return rows;

  // Two counts from indexes cost far less than checking every match to learn that none lacks the tag.
  const tagged = { ...query, filter: allOf([query.filter, hasTag(tag)]) };
  const [counts] = await run<{ found: string; tagged: string }>(
    (sql) => `SELECT ${countSql(sql, query)} AS found, ${countSql(sql, tagged)} AS tagged`,
  );
  const offset = Math.max(0, (window.offset ?? 0) - Number(counts?.tagged));
  if (Number(counts?.found) - Number(counts?.tagged) <= offset) return rows;
  return [...rows, ...(await read(run, { limit: window.limit - rows.length, offset }, without))];
}
