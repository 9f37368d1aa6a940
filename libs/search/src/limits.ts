import { LIMITS } from '#domain';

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
  filterFileBytes: 256 * 1024,
} as const;
