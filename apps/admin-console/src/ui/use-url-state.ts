import { useLocation, useNavigation, useSearchParams } from 'react-router';

type Changes = Record<string, string | number | null | undefined>;

interface UrlState {
  params: URLSearchParams;
  /** From 1. */
  page: number;
  /** Sets parameters and removes the empty ones. Any change but of `page` goes back to the first page. */
  update: (changes: Changes) => void;
}

/** State kept in the query string, so that it survives a reload and can be shared. */
export function useUrlState(): UrlState {
  const [params, setParams] = useSearchParams();
  const { pathname } = useLocation();
  const destination = useNavigation().location?.pathname ?? pathname;
  function update(changes: Changes): void {
    // A change that comes late, as after a pause in typing, must not call back a user who is leaving.
    if (destination !== pathname || location.pathname !== pathname) return;
    // The address bar is ahead of the last render when two changes come quickly.
    const next = new URLSearchParams(location.search);
    next.delete('page');
    for (const [name, value] of Object.entries(changes)) {
      if (value) next.set(name, String(value));
      else next.delete(name);
    }
    setParams(next, { replace: true });
  }
  const page = Number(params.get('page'));
  return { params, page: Number.isSafeInteger(page) && page > 0 ? page : 1, update };
}
