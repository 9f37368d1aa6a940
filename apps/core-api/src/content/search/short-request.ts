import { z } from 'zod';
import { isRecord, parseShape, scalarTextSchema } from '#domain';
import { parseSearchRequest, SEARCH_LIMITS, type SearchRequest } from '#search';

const shortRequestSchema = z.strictObject({
  searchCriteria: z.array(z.object({ name: z.string(), value: scalarTextSchema })).default([]),
  paginationContext: z
    .object({ maxResults: z.int().min(0).optional(), pageIndex: z.int().min(0).optional() })
    .default({}),
});

/** For exports and facts, FlowerDocs also documents a request that is only a list of equalities. */
export function parseEitherRequest(body: unknown): SearchRequest {
  if (!isRecord(body) || !('searchCriteria' in body || 'paginationContext' in body))
    return parseSearchRequest(body);
  const { searchCriteria, paginationContext } = parseShape(shortRequestSchema, body, 'request');
  const { maxResults: max = SEARCH_LIMITS.defaultPageSize, pageIndex = 0 } = paginationContext;
  const criteria = searchCriteria.map(({ name, value }) => ({ name, values: [value] }));
  return parseSearchRequest({ filterClauses: [{ criteria }], start: pageIndex * max, max });
}
