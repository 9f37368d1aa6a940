import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import {
  aclGrants,
  CATEGORIES,
  idSchema,
  isAdministrator,
  labelsSchema,
  quote,
  refused,
  tooLarge,
} from '#domain';
import { parseSearchRequest } from '#search';
import type { Collection } from '../../engine/configuration/scope-config.js';
import type { DefinitionKind } from '../../engine/definitions/definition-kind.js';
import type { Operation } from '../../engine/operations/operation.js';

// Any user can add to these, and every node holds them all in memory.
const MOST_PER_USER = 200;
const MOST_CHARACTERS = 32 * 1024;

const names = z.array(idSchema).optional();
const storedSearchSchema = z
  .looseObject({
    id: idSchema.optional(),
    category: z.enum(CATEGORIES).default('DOCUMENT'),
    template: z.string().optional(),
    displayNames: labelsSchema.optional(),
    request: z.looseObject({}),
    data: z.looseObject({ owner: idSchema.optional(), ACL: z.string().optional() }).optional(),
    recipients: z.strictObject({ users: names, groups: names, profiles: names }).optional(),
  })
  .meta({ id: 'StoredSearch' })
  .transform((search) => ({ ...search, id: search.id ?? randomUUID() }));
export type StoredSearch = z.infer<typeof storedSearchSchema>;

const STORED_SEARCHES: Collection<StoredSearch> = { kind: 'storedsearch' };

function isOwn({ caller }: Operation, { data }: StoredSearch): boolean {
  return data?.owner === caller.id || isAdministrator(caller);
}

/** Its owner and its recipients see a stored search. Its ACL says which recipients may also change it. */
export const STORED_SEARCH_KIND: DefinitionKind<StoredSearch> = {
  objectType: 'STORED_SEARCH',
  noun: 'stored search',
  collection: STORED_SEARCHES,
  schema: storedSearchSchema,
  codes: { absent: 'F00012', taken: 'T00108' },

  mayRead(op, search) {
    const { users = [], groups = [], profiles = [] } = search.recipients ?? {};
    const isCaller = (name: string): boolean => name === '*' || op.caller.authorities.includes(name);
    return isOwn(op, search) || [...users, ...groups, ...profiles].some(isCaller);
  },

  complete: (op, given, old) => ({
    ...given,
    data: { ...given.data, owner: given.data?.owner ?? old?.data?.owner ?? op.user },
  }),

  authorize(op, next, old) {
    const permission = next ? 'UPDATE' : 'DELETE';
    if (old && !isOwn(op, old) && !aclGrants(op.model, old.data?.ACL ?? '', op.caller, permission)) {
      throw refused(
        next ? 'F00308' : 'F00309',
        `${quote(op.user)} lacks ${permission} on the stored search ${quote(old.id)}. Save a copy under another id.`,
      );
    }
    if (next && next.data?.owner !== (old?.data?.owner ?? op.user) && !isAdministrator(op.caller)) {
      throw refused(
        'F00308',
        `Only an administrator may give a stored search to ${quote(next.data?.owner)}.`,
        {
          field: 'data.owner',
        },
      );
    }
  },

  saved({ config }, search, old) {
    parseSearchRequest(search.request);
    if (JSON.stringify(search).length > MOST_CHARACTERS) {
      throw tooLarge(
        'F00000',
        `The stored search ${quote(search.id)} is over the limit of ${MOST_CHARACTERS} characters. Simplify it.`,
      );
    }
    const owner = search.data?.owner;
    if (
      !old &&
      config.all(STORED_SEARCHES).filter(({ data }) => data?.owner === owner).length > MOST_PER_USER
    )
      throw tooLarge(
        'F00000',
        `${quote(owner)} may have ${MOST_PER_USER} stored searches. Delete one first.`,
      );
  },
};
