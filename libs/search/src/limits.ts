import { invalid, LIMITS } from '#domain';

/** docs/limits.md lists these. */
export const SEARCH_LIMITS = {
  defaultPageSize: 20,
  pageSize: LIMITS.pageSize,
  clauseDepth: 16,
  clauses: 200,
  criteria: 100,
  /** In all the criteria of a request. */
  values: 10_000,
  /** Values that are looked for inside text, each of which is tried on every candidate. */
  patterns: 200,
  patternLength: 2000,
  valueLength: LIMITS.tagValueLength,
  selectedFields: 500,
  orderClauses: 8,
  aggregationDepth: 4,
  aggregations: 10,
  /** For each aggregated field. The fullest are kept. */
  buckets: 10_000,
  /** The characters of a text that sorts and ranges look at. The indexes are built on it. */
  sortedLength: 160,
  /** The characters of one file that are indexed. */
  indexedTextLength: 20_000_000,
  /** The words of a name and its tags that `text` looks in. */
  componentWords: 16_000,
  /** The words and phrases in `text`. */
  terms: 100,
  /** Up to this many matches are all ranked. */
  rankedMatches: 10_000,
  /** Of more, the newest so many are, and as many again whose name or tags match. */
  rankedNewest: 500,
  filterFileBytes: 256 * 1024,
} as const;

export function checkLimit(count: number, limit: number, what: string): void {
  if (count > limit) {
    throw invalid('F00000', `The search is over the limit of ${limit} ${what}. Simplify it, or split it.`);
  }
}
