/** Limits on what callers send. docs/limits.md lists them, with those of search and scripts. */
export const LIMITS = {
  bodyBytes: 16 * 1024 * 1024,
  jsonDepth: 100,
  batchSize: 1000,
  idLength: 255,
  nameLength: 2000,
  tagValueLength: 100_000,
  valuesPerTag: 1000,
  filesPerDocument: 1000,
  pageSize: 10_000,
  scriptBytes: 1024 * 1024,
  handlerChainDepth: 16,
  patternMs: 50,
  idsPerViolation: 100,
} as const;
