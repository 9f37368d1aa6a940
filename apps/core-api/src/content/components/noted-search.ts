import type { Component } from '#domain';
import { isChangedBy, runSearch, type SearchQuery, type SearchResponse, topicsOfSearch } from '#search';
import type { Operation } from '../../engine/operations/operation.js';

/** Runs a search. In a handler, or with `always`, its answer must still hold when the operation commits. */
export async function runNotedSearch(
  op: Operation,
  query: SearchQuery,
  { always = false, mayQuote }: { always?: boolean; mayQuote?: (component: Component) => boolean } = {},
): Promise<SearchResponse> {
  const read = await (always ? op.transaction.isolation : op).noteRead(
    topicsOfSearch(query),
    (before, after) => isChangedBy(query, before as Component | undefined, after as Component | undefined),
  );
  const response = await runSearch(op.db.execute, op.scope, query, mayQuote);
  if (read) read.found = response.found > 0 || response.more === true;
  return response;
}
