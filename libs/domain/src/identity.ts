import { z } from 'zod';
import { idSchema, labelsSchema, modelIdSchema } from './shape.js';
import { isStorable } from './text.js';

export const ROLES = [
  'SYSTEM_ADMIN',
  'ADMIN',
  'FUNCTIONAL_ADMIN',
  'USERS_MANAGER',
  'SECURITY_ADMIN',
  'DELEGATION_MANAGER',
  'RECOVERYBIN_MANAGER',
  'TEMPLATE_MANAGER',
] as const;
export type Role = (typeof ROLES)[number];

export function isRole(name: string): name is Role {
  return (ROLES as readonly string[]).includes(name);
}

const identityFields = {
  id: idSchema,
  displayName: z.string().optional(),
  mail: z.string().optional(),
  attributes: z.array(z.object({ name: z.string(), values: z.array(z.string()).default([]) })).optional(),
  /** The groups that it belongs to. */
  groups: z.array(idSchema).optional(),
  /** The teams that it belongs to. */
  profiles: z.array(idSchema).optional(),
};

export const userSchema = z
  .object({
    ...identityFields,
    firstname: z.string().optional(),
    lastname: z.string().optional(),
    credentialsExpired: z.boolean().optional(),
  })
  .meta({ id: 'User' });
export type User = z.infer<typeof userSchema>;

export const groupSchema = z
  .object({ ...identityFields, members: z.array(idSchema).optional() })
  .meta({ id: 'Group' });
export type Group = z.infer<typeof groupSchema>;

const teamSchema = z.looseObject({
  id: idSchema,
  name: z.string().optional(),
  principals: z.array(idSchema).optional(),
  properties: z.array(z.looseObject({ name: z.string(), value: z.string().optional() })).optional(),
});
export type Team = z.infer<typeof teamSchema>;

export const scopeSchema = z
  .looseObject({
    id: modelIdSchema,
    description: z.string().optional(),
    displayNames: labelsSchema.optional(),
    languages: z.array(z.string()).optional(),
    data: z.looseObject({ ACL: z.string().optional() }).optional(),
    people: z.looseObject({ profiles: z.array(teamSchema).optional() }).optional(),
  })
  .meta({ id: 'Scope' });
export type Scope = z.infer<typeof scopeSchema>;

/** Who is acting, with every group and team resolved. */
export interface Caller {
  id: string;
  groups: readonly string[];
  /** Teams. A role is the team of that name. */
  profiles: readonly string[];
  /** The id, the groups and the teams: every name by which an ACL can mean this caller. */
  authorities: readonly string[];
}

export function callerOf(id: string, groups: readonly string[], profiles: readonly string[]): Caller {
  return { id, groups, profiles, authorities: [id, ...groups, ...profiles] };
}

export function isAdministrator(caller: Caller): boolean {
  return caller.profiles.includes('ADMIN') || caller.profiles.includes('SYSTEM_ADMIN');
}

export function hasRole(caller: Caller, role: Role): boolean {
  return caller.profiles.includes(role) || (role !== 'SYSTEM_ADMIN' && isAdministrator(caller));
}

const claimedName = z.string().min(1).refine(isStorable);

/** What a token says. */
export const claimsSchema = z.object({
  sub: claimedName,
  scope: claimedName,
  groups: z.array(claimedName).default([]),
  profiles: z.array(claimedName).default([]),
  exp: z.number().optional(),
  /** The stamp of the account. With it, rights are looked up at each request; without, the claims give them. */
  account: z.string().optional(),
  /** It opens only these documents. */
  documents: z.array(z.string()).optional(),
  readOnly: z.boolean().optional(),
  /** An outside issuer vouches for it, so none of its names stands for a local user, a team or a role. */
  outside: z.boolean().optional(),
});

export type Claims = z.infer<typeof claimsSchema>;
