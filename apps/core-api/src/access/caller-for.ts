import type { Caller, Claims } from '#domain';
import type { ScopeConfig } from '../engine/configuration/scope-config.js';
import { directoryOf } from './directory.js';
import { externalCallerOf } from './external-users.js';

/** The bearer of a token, with the groups and teams that these definitions give them. */
export function callerFor(config: ScopeConfig, claims: Claims): Caller {
  if (claims.outside) return externalCallerOf(config, claims);
  const directory = config.view(directoryOf);
  return claims.account === undefined
    ? directory.resolveExternal(claims.sub, claims.groups, claims.profiles, false)
    : directory.resolve(claims.sub);
}
