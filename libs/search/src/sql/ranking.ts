import { wordsField } from '../fields.js';
import { allOf, EVERYTHING, NOTHING } from '../filter.js';
import type { SearchQuery, TextSearch } from '../query.js';
import type { Term } from '../text/terms.js';
import { filterSql } from './conditions.js';
import type { Window } from './pages.js';
import { componentRow, type Sql } from './statement.js';
import { fileHasSql, readableWordsSql, spacedOf, tsqueryOf } from './words.js';

const FILES_QUOTED = 2;
const TERMS_QUOTED = 4;

/** Gives the score of a tsvector: for each occurrence of a term, and more for all the terms, the closer the better. */
function scorer(sql: Sql, { clauses }: TextSearch): (vector: string) => string {
  const either = clauses.map((terms) => `(${terms.map((term) => tsqueryOf(term, '&')).join(' | ')})`);
  const any = `${sql.bind(either.join(' | '))}::tsquery`;
  const all = either.length > 1 ? `${sql.bind(either.join(' & '))}::tsquery` : undefined;
  return (vector) => `(ts_rank_cd(${vector}, ${any})${all ? ` + 10 * ts_rank_cd(${vector}, ${all})` : ''})`;
}

function mayReadFiles(sql: Sql, { content }: TextSearch): string {
  return filterSql(sql, componentRow('c'), content ? (content.readable ?? EVERYTHING) : NOTHING, 'probe');
}

/** The same search, among the components whose name or tags have one of the terms. */
export function withOwnWords(query: SearchQuery, text: TextSearch): SearchQuery {
  const field = wordsField(query.hiddenTags);
  const terms = text.clauses.flat();
  return {
    ...query,
    filter: allOf([{ kind: 'test', field, test: 'matches', values: [], terms }, query.filter]),
  };
}

/** Selects PageRows, the best first, among the components of an array of keys. Any match in a name is above the others. */
export function rankedPageSql(
  sql: Sql,
  { hiddenTags }: SearchQuery,
  text: TextSearch,
  keys: string,
  { limit, offset = 0 }: Window,
): string {
  const score = scorer(sql, text);
  const inFiles = `SELECT max(${score('terms')}) FROM document_text WHERE scope = ${sql.scope} AND component = c.key`;
  const order = 'in_name DESC, in_all DESC, created_at DESC, key DESC';
  return `SELECT ARRAY[key::text] AS position, (SELECT body FROM components WHERE scope = ${sql.scope} AND key = page.key)
    FROM (
      SELECT key, created_at, ${score(`split_part(c.words, E'\\n', 1)::tsvector`)} AS in_name,
        2 * ${score(`(${readableWordsSql(sql.bind, 'c', hiddenTags)})::tsvector`)}
          + coalesce(CASE WHEN ${mayReadFiles(sql, text)} THEN (${inFiles}) END, 0) AS in_all
      FROM components c WHERE scope = ${sql.scope} AND key = ANY(${keys})
      ORDER BY ${order} LIMIT ${sql.bind(limit)} OFFSET ${sql.bind(offset)}
    ) page ORDER BY ${order}`;
}

export interface Quoted {
  key: string;
  file_id: string;
  slices: string[];
}

/** What a word's other forms are likely to start with. */
function rootOf({ words: [word = ''], variants }: Term): string {
  const stems = variants.filter((variant) => !variant.startsWith('~'));
  let root = word;
  while (root.length > 3 && !stems.every((stem) => stem.startsWith(root)))
    root = Array.from(root).slice(0, -1).join('');
  return ` ${root}`;
}

/** Selects the slices of some documents' best files in which the terms first stand. */
export function quotedSql(sql: Sql, text: TextSearch, keys: readonly string[]): string {
  const terms = text.clauses.flat();
  const needles = `unnest(${sql.bind(terms.map(spacedOf))}::text[], ${sql.bind(terms.map(rootOf))}::text[])`;
  return `SELECT c.key, file_id, ARRAY(
      SELECT slices[slice] FROM (
        SELECT DISTINCT greatest(1, width_bucket(coalesce(nullif(strpos(t.words, whole), 0), strpos(t.words, root)), starts))
        FROM ${needles} AS needles (whole, root) ORDER BY 1 LIMIT ${TERMS_QUOTED}
      ) found (slice)
    ) AS slices
    FROM components c, LATERAL (
      SELECT * FROM document_text t WHERE t.scope = ${sql.scope} AND component = c.key
        AND (${fileHasSql(sql.bind, 't', terms, 'any')}) IS TRUE
      ORDER BY ${scorer(sql, text)('terms')} DESC, file_id LIMIT ${FILES_QUOTED}
    ) t
    WHERE c.scope = ${sql.scope} AND c.key = ANY(${sql.bind(keys)}::bigint[]) AND ${mayReadFiles(sql, text)}`;
}
