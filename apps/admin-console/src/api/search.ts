import { keepPreviousData, useQuery, type UseQueryResult } from '@tanstack/react-query';
import type { Category } from '#domain';
import type { SearchResponse, SearchRow } from '#search';
import { CATEGORY_INFO } from './categories.js';
import { api } from './client.js';

interface SearchOptions {
  inBin?: boolean;
  enabled?: boolean;
}

export function searchRoute(category: Category, inBin = false): string {
  return `${CATEGORY_INFO[category].route}${inBin ? '/recoverybin' : ''}/search`;
}

export function useSearch(
  category: Category,
  request: object,
  { inBin, enabled }: SearchOptions = {},
): UseQueryResult<SearchResponse> {
  const route = searchRoute(category, inBin);
  return useQuery({
    queryKey: [route, request],
    queryFn: () => api.post<SearchResponse>(route, request),
    placeholderData: keepPreviousData,
    enabled,
  });
}

/** Counting this far takes about as long as finding the page. */
const QUICK_COUNT = 10_000;

/** A page at once. While `more` is true, `found` is a lower bound and the exact count is on its way. */
export function useSearchPage(
  category: Category,
  request: { start: number; max: number; filterClauses: unknown; text?: string; [other: string]: unknown },
  options: SearchOptions = {},
): { page: UseQueryResult<SearchResponse>; count: Pick<SearchResponse, 'found' | 'more'> } {
  const { start, max, filterClauses, text } = request;
  const page = useSearch(
    category,
    { ...request, countUpTo: Math.max(QUICK_COUNT, start + 2 * max) },
    options,
  );
  const { found = 0, more = false } = page.data ?? {};
  const enabled = more && !page.isPlaceholderData;
  const exact = useSearch(category, { filterClauses, text, max: 0 }, { ...options, enabled });
  const isExact = more && exact.data !== undefined && !exact.isPlaceholderData;
  return { page, count: isExact ? { found: exact.data.found } : { found, more } };
}

export function fieldOf({ fields }: SearchRow, name: string): string | undefined {
  return fields.find((field) => field.name === name)?.value;
}
