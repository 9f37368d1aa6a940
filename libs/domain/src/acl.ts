import { z } from 'zod';
import { idSchema, modelIdSchema, oneOrMany } from './shape.js';

export const PERMISSIONS = [
  'CREATE',
  'READ',
  'UPDATE',
  'DELETE',
  'READ_HISTORY',
  'READ_TASK_HISTORY',
  'READ_CONTENT',
  'UPDATE_CONTENT',
  'ADD_CONTENT',
  'DELETE_CONTENT',
  'DOWNLOAD_CONTENT',
  'ATTACH',
  'DETACH',
  'APPLY_ANSWER',
  'ASSIGN',
  'APPROPRIATE',
  'APPROPRIATE_ALREADY_ASSIGNED',
  'PRINT',
  'READ_ANNOTATION',
  'CREATE_ANNOTATION',
  'BUILD_NEW_DOCUMENT',
  'OBFUSCATE',
  'SHARE',
] as const;
export type Permission = (typeof PERMISSIONS)[number];

export const aclEntrySchema = z.looseObject({
  principal: oneOrMany(idSchema, 'a user, a group, a team or "*", or a list of them'),
  permission: oneOrMany(z.enum(PERMISSIONS), `one or more of ${PERMISSIONS.join(', ')}`),
  grant: z.enum(['ALLOW', 'DENY']),
});
export type AclEntry = z.infer<typeof aclEntrySchema>;

/** A plain ACL has `entries`. A conditional one has `rules`, of which the first that holds names a plain ACL. */
export const aclSchema = z
  .looseObject({
    id: modelIdSchema,
    name: z.string().optional(),
    type: z.string().optional(),
    entries: z.array(aclEntrySchema).optional(),
    rules: z
      .array(z.looseObject({ conditions: z.array(z.string()).optional(), aclId: z.string() }))
      .optional(),
  })
  .meta({ id: 'Acl' });
export type Acl = z.infer<typeof aclSchema>;
