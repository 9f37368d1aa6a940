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

export function fieldOf({ fields }: SearchRow, name: string): string | undefined {
  return fields.find((field) => field.name === name)?.value;
}
