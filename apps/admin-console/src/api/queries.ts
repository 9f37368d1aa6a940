import { notifications } from '@mantine/notifications';
import {
  keepPreviousData,
  QueryClient,
  useMutation,
  useQuery,
  type UseMutationResult,
  type UseQueryResult,
} from '@tanstack/react-query';
import { api, ApiError, type RequestOptions } from './client.js';

const LIVE_INTERVAL_MS = 3000;

export const queryClient = new QueryClient({
  defaultOptions: {
    queries: {
      staleTime: 5000,
      networkMode: 'always',
      retry: (failures, error) => failures < 2 && error instanceof ApiError && error.status === 0,
    },
    mutations: { networkMode: 'always' },
  },
});

interface GetOptions {
  query?: RequestOptions['query'];
  enabled?: boolean;
  /** Reads again every few seconds. */
  live?: boolean;
}

/** A GET under /rest. With a query string, the last answer stays on screen while the next one loads. */
export function useGet<T>(route: string, { query, enabled, live }: GetOptions = {}): UseQueryResult<T> {
  return useQuery({
    queryKey: [route, query],
    queryFn: () => api.get<T>(route, query),
    enabled,
    refetchInterval: live ? LIVE_INTERVAL_MS : false,
    placeholderData: query ? keepPreviousData : undefined,
  });
}

export function notifyError(error: Error): void {
  const vetoed = error instanceof ApiError && error.status === 422;
  const title = vetoed ? 'Refused by a rule' : 'That did not work';
  notifications.show({ color: 'red', title, message: error.message, autoClose: 10_000 });
}

export interface ActionOptions<Result> {
  /** A notice of success. */
  done?: string;
  /** Not called if the user has gone to another page meanwhile. */
  onDone?: (result: Result) => void;
  /** The caller shows `error` itself. Otherwise it becomes a notice. */
  inline?: boolean;
  /** What this page shows is gone afterwards, so it must not be read again. */
  leaves?: boolean;
}

/** A write. A handler may have changed anything, so everything on screen is read again afterwards. */
export function useAction<Input = void, Result = unknown>(
  perform: (input: Input) => Promise<Result>,
  { done, onDone, inline, leaves }: ActionOptions<Result> = {},
): UseMutationResult<Result, Error, Input> {
  return useMutation({
    mutationFn: (input: Input) => perform(input),
    onMutate: () => location.pathname,
    async onSuccess(result, _input, startedOn) {
      await queryClient.invalidateQueries({ refetchType: leaves ? 'none' : 'active' });
      if (done) notifications.show({ message: done, autoClose: 2500, role: 'status' });
      if (location.pathname === startedOn) onDone?.(result);
    },
    onError: inline ? undefined : notifyError,
  });
}
