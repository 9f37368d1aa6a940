import { useQuery, type UseQueryResult } from '@tanstack/react-query';
import { api, path } from '../../../api/client.js';

export const PROJECTS = { label: 'Projects', to: '/projects' };

const BUILDING_INTERVAL_MS = 1000;
const IDLE_INTERVAL_MS = 5000;

export interface Project {
  id: string;
  repository: string;
  branch: string;
  autoCompile: boolean;
  autoPublish: boolean;
  hasSecret: boolean;
  hasCredentials: boolean;
  /** The path to which push notices are sent. */
  hook: string;
}

export interface Build {
  id: string;
  project: string;
  status: 'QUEUED' | 'RUNNING' | 'PULLED' | 'SUCCEEDED' | 'PUBLISHED' | 'FAILED';
  trigger: 'push' | 'manual';
  commit: string | null;
  message: string | null;
  log: string;
  createdAt: string;
  finishedAt: string | null;
  /** It is the last one published. */
  live: boolean;
}

/** Newest first, and read again more often while one is under way. */
export function useBuilds(project: string): UseQueryResult<Build[]> {
  return useQuery({
    queryKey: ['builds', project],
    queryFn: () => api.get<Build[]>(path`/projects/${project}/builds`),
    refetchInterval: ({ state }) =>
      state.data?.some(({ finishedAt }) => !finishedAt) ? BUILDING_INTERVAL_MS : IDLE_INTERVAL_MS,
  });
}

export function shortCommit({ commit }: Build): string | undefined {
  return commit?.slice(0, 7);
}

/** What a push leads to. */
export const ON_PUSH = { pull: 'Pull only', test: 'Check and test', publish: 'Test, then publish' };

export function onPushOf({
  autoCompile,
  autoPublish,
}: Pick<Project, 'autoCompile' | 'autoPublish'>): keyof typeof ON_PUSH {
  if (!autoCompile) return 'pull';
  return autoPublish ? 'publish' : 'test';
}
