import { useQueries } from '@tanstack/react-query';
import { CATEGORIES } from '#domain';
import type { SearchResponse } from '#search';
import { api } from '../../api/client.js';
import { fieldOf, searchRoute } from '../../api/search.js';
import { allOf, condition } from '../../fields/filter.js';

export interface Mention {
  objectType?: string;
  component?: string | null;
}

/** Finds the names of the components that runs and jobs know only by id. One that is gone has none. */
export function useComponentNames(mentions: readonly Mention[]): (mention: Mention) => string | undefined {
  const searches = useQueries({
    queries: CATEGORIES.map((category) => {
      const ids = [
        ...new Set(
          mentions.flatMap(({ objectType, component }) =>
            objectType === category && component ? component : [],
          ),
        ),
      ].sort();
      const request = {
        selectClause: { fields: ['name'] },
        filterClauses: [allOf([condition('id', 'EQUALS_TO', ...ids)])],
        max: ids.length,
      };
      return {
        queryKey: ['names', category, ids],
        queryFn: () => api.post<SearchResponse>(searchRoute(category), request),
        enabled: ids.length > 0,
      };
    }),
  });
  return ({ objectType, component }) => {
    const rows = searches[CATEGORIES.findIndex((category) => category === objectType)]?.data?.results;
    const row = rows?.find(({ id }) => id === component);
    return row && (fieldOf(row, 'name') ?? row.id);
  };
}
