import { aclGrants, callerOf, type Caller, type Group, type Team, type User } from '#domain';
import {
  SCOPE,
  type Collection,
  type Definition,
  type ScopeConfig,
} from '../engine/configuration/scope-config.js';

export const USERS: Collection<User> = { kind: 'user' };
export const GROUPS: Collection<Group> = { kind: 'group' };

/** Tells a user from an earlier one of the same id, whose tokens must not work. */
export interface Account extends Definition {
  stamp: string;
}
export const ACCOUNTS: Collection<Account> = { kind: 'account' };

type Links = Map<string, string[]>;

function add(links: Links, from: string, to: string): void {
  const targets = links.get(from);
  if (targets) targets.push(to);
  else links.set(from, [to]);
}

/** Everything that can be reached from `start`. A cycle does no harm. */
function reach(links: Links, start: readonly string[]): string[] {
  const reached = new Set(start.flatMap((name) => links.get(name) ?? []));
  for (const name of reached) for (const next of links.get(name) ?? []) reached.add(next);
  return [...reached];
}

export function teamsOf(config: ScopeConfig): Team[] {
  return config.get(SCOPE, config.scope)?.people?.profiles ?? [];
}

/** Who belongs to what in a scope. Membership may be stated from either side. */
export class Directory {
  private readonly groupsOf: Links = new Map();
  private readonly teamsOf: Links = new Map();
  private readonly resolved = new Map<string, Caller>();

  constructor(private readonly config: ScopeConfig) {
    const groups = config.all(GROUPS);
    for (const { id, groups: parents = [], profiles = [] } of [...config.all(USERS), ...groups]) {
      for (const parent of parents) add(this.groupsOf, id, parent);
      for (const team of profiles) add(this.teamsOf, id, team);
    }
    for (const { id, members = [] } of groups) for (const member of members) add(this.groupsOf, member, id);
    for (const { id, principals = [] } of teamsOf(config))
      for (const principal of principals) add(this.teamsOf, principal, id);
  }

  /** A user or a group with all its groups and teams, inherited ones included. */
  resolve(id: string): Caller {
    let caller = this.resolved.get(id);
    if (!caller) this.resolved.set(id, (caller = this.resolveExternal(id, [], [], true)));
    return caller;
  }

  /** The groups and teams that a name is directly in. */
  statedFor(id: string): string[] {
    return [...(this.groupsOf.get(id) ?? []), ...(this.teamsOf.get(id) ?? [])];
  }

  /** Someone whom a token vouches for, with the groups and teams that it claims and those that follow from them. */
  resolveExternal(
    id: string,
    claimedGroups: readonly string[],
    claimedTeams: readonly string[],
    knownHere: boolean,
  ): Caller {
    const own = knownHere ? [id] : [];
    const groups = [...new Set([...claimedGroups, ...reach(this.groupsOf, [...own, ...claimedGroups])])];
    const teams = [
      ...new Set([...claimedTeams, ...reach(this.teamsOf, [...own, '*', ...groups, ...claimedTeams])]),
    ];
    return callerOf(id, groups, teams);
  }

  mayEnter(caller: Caller): boolean {
    const acl = this.config.get(SCOPE, this.config.scope)?.data?.ACL;
    return acl === undefined || aclGrants(this.config.model, acl, caller, 'READ');
  }
}

/** A view of a ScopeConfig. */
export const directoryOf = (config: ScopeConfig): Directory => new Directory(config);
