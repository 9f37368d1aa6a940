import { createContext, use } from 'react';
import { callerOf, type Caller, type Role } from '#domain';

export interface Me {
  id: string;
  displayName?: string;
  scope: string;
  groups: string[];
  profiles: string[];
  /** An administrator has them all. */
  roles: Role[];
}

export const MeContext = createContext<Me | undefined>(undefined);

export function useMe(): Me {
  const me = use(MeContext);
  if (!me) throw new Error('useMe needs a signed-in page.');
  return me;
}

/** Whether the user has one of these roles. */
export function useHasRole(...roles: Role[]): boolean {
  return useMe().roles.some((role) => roles.includes(role));
}

/** The user as #domain's access rules see them. The console asks those only to hide what the server would refuse. */
export function useCaller(): Caller {
  const { id, groups, profiles } = useMe();
  return callerOf(id, groups, profiles);
}
