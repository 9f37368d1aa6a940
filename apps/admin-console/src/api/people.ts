import type { UseQueryResult } from '@tanstack/react-query';
import type { Group, Scope, User } from '#domain';
import { path } from './client.js';
import { useMe } from './me.js';
import { useGet } from './queries.js';

export function useScope(): UseQueryResult<Scope[]> {
  return useGet<Scope[]>(path`/scope/${useMe().scope}`);
}

export type PrincipalKind = 'Users' | 'Groups' | 'Teams';

export function usePrincipals(): Record<PrincipalKind, string[]> {
  const idsOf = (all: { id: string }[] = []): string[] => all.map(({ id }) => id).sort();
  return {
    Users: idsOf(useGet<User[]>('/users').data),
    Groups: idsOf(useGet<Group[]>('/groups').data),
    Teams: idsOf(useScope().data?.[0]?.people?.profiles),
  };
}
