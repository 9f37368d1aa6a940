import type { Component } from '#domain';
import { KEY } from './fields.js';
import { allOf, isAmong, not } from './filter.js';
import { SEARCH_LIMITS } from './limits.js';
import { pageInOrder } from './paging.js';
import type { SearchQuery, TextSearch } from './query.js';
import type { Highlight } from './request.js';
import { matchesSql } from './sql/matches.js';
import type { PageRow } from './sql/pages.js';
import { quotedSql, rankedPageSql, withOwnWords, type Quoted } from './sql/ranking.js';
import type { Run, Sql } from './sql/statement.js';
import { isTextTag } from './text/component-words.js';
import { passagesOf } from './text/highlights.js';
import { stemmerOf } from './text/stems.js';

const QUOTED_AT_ONCE = 100;
const MOST_PASSAGES = { ofTags: 2, ofAFile: 2 };

const keyOf = ({ position }: PageRow): string => position.at(-1) as string;

/** The page of a search without an order, whose matches number `found`. */
export async function rankedPage(
  run: Run,
  query: SearchQuery,
  text: TextSearch,
  found: number,
): Promise<PageRow[]> {
  const window = { limit: query.max, offset: query.start };
  const among = (keys: (sql: Sql) => string): Promise<PageRow[]> =>
    run((sql) => rankedPageSql(sql, query, text, keys(sql), window));
  if (found <= SEARCH_LIMITS.rankedMatches)
    return among((sql) => `ARRAY(SELECT key FROM (${matchesSql(sql, query)}) matches)`);

  // Scoring every match would take seconds. Those that are left out follow, newest first.
  const keys = await bestCandidates(run, query, text, found);
  const rows = await among((sql) => `${sql.bind(keys)}::bigint[]`);
  if (rows.length === query.max) return rows;
  const others = { ...query, filter: allOf([query.filter, not(isAmong(KEY, keys))]) };
  const offset = Math.max(0, query.start - keys.length);
  return [...rows, ...(await pageInOrder(run, others, { limit: query.max - rows.length, offset }))];
}

async function bestCandidates(
  run: Run,
  query: SearchQuery,
  text: TextSearch,
  found: number,
): Promise<string[]> {
  const window = { limit: SEARCH_LIMITS.rankedNewest, keysOnly: true };
  const rows = [
    ...(await pageInOrder(run, query, window, found)),
    ...(await pageInOrder(run, withOwnWords(query, text), window)),
  ];
  return [...new Set(rows.map(keyOf))];
}

/** For each row, the passages that show why it matched. `mayQuote` says whose files may be shown. */
export async function highlightsOf(
  run: Run,
  query: SearchQuery,
  text: TextSearch,
  rows: readonly PageRow[],
  mayQuote: (component: Component) => boolean,
): Promise<Highlight[][]> {
  const terms = text.clauses.flat();
  const stemmer = stemmerOf(text.model.languages);
  const quote = (field: string, value: string, most: number, fileId?: string): Highlight[] =>
    passagesOf(value, terms, stemmer, most).map((passage) => ({ field, fileId, ...passage }));
  const ownOf = ({ name, tags, data }: Component): Highlight[] => {
    const ofTags = tags
      .filter(
        (tag) => isTextTag(text.model, tag.name) && !query.hiddenTags.get(tag.name)?.includes(data.classId),
      )
      .flatMap((tag) =>
        tag.value.flatMap((value) => quote(tag.name.replace(/^(name|content)$/, 'tag:$&'), value, 1)),
      );
    return [...quote('name', name, 1), ...ofTags.slice(0, MOST_PASSAGES.ofTags)];
  };
  const highlights: Highlight[][] = [];
  for (let at = 0; at < rows.length; at += QUOTED_AT_ONCE) {
    const some = rows.slice(at, at + QUOTED_AT_ONCE);
    const keys = text.content && terms.length > 0 ? some.filter(({ body }) => mayQuote(body)).map(keyOf) : [];
    const quoted = keys.length > 0 ? await run<Quoted>((sql) => quotedSql(sql, text, keys)) : [];
    for (const row of some) {
      const ofFiles = quoted
        .filter(({ key }) => key === keyOf(row))
        .flatMap(({ file_id, slices }) =>
          quote('content', slices.join(' … '), MOST_PASSAGES.ofAFile, file_id),
        );
      highlights.push([...ownOf(row.body), ...ofFiles]);
    }
  }
  return highlights;
}
