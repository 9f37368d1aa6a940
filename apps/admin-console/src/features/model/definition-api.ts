import { api, path } from '../../api/client.js';
import { useHasRole } from '../../api/me.js';

interface DefinitionApi<T> {
  save: (value: T, isNew: boolean) => Promise<unknown>;
  remove?: (value: T) => Promise<unknown>;
}

/** Writes to a route of the model. Only administrators delete from it. */
export function useDefinitionApi<T extends { id: string }>(routeOf: (value: T) => string): DefinitionApi<T> {
  const own = (value: T): string => routeOf(value) + path`/${value.id}`;
  return {
    save: (value, isNew) => api.post(isNew ? routeOf(value) : own(value), [value]),
    remove: useHasRole('ADMIN') ? (value) => api.delete(own(value)) : undefined,
  };
}
