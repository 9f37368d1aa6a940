import { z } from 'zod';
import { aclEntrySchema } from './acl.js';
import { CATEGORIES } from './components.js';
import { classHandlersSchema } from './events.js';
import { labelsSchema, modelIdSchema, scalarTextSchema } from './shape.js';

// These schemas add no defaults and keep unknown keys: FlowerDocs' clients compare what they read back.

export const TAG_TYPES = [
  'STRING',
  'TEXT',
  'INT',
  'FLOAT',
  'CURRENCY',
  'BOOLEAN',
  'USER',
  'DATE',
  'CHOICELIST',
  'ICON',
  'FREELIST',
  'CONDITIONAL',
] as const;
export type TagType = (typeof TAG_TYPES)[number];

export const TAG_FORMATS = ['email', 'url', 'uuid', 'iban'] as const;
export type TagFormat = (typeof TAG_FORMATS)[number];

export const PROTECTABLE_FIELDS = ['ACL', 'owner', 'creationDate'] as const;
export type ProtectableField = (typeof PROTECTABLE_FIELDS)[number];

/** A stored class may hold anything under such a key, and must still be saved. So only a change to it is checked. */
const checkedOnChange = (description: string, shape: object): z.ZodOptional<z.ZodUnknown> =>
  z
    .unknown()
    .meta({ description, ...shape })
    .optional();

const choiceSchema = z.looseObject({
  symbolicName: z.string().min(1),
  displayNames: labelsSchema.optional(),
  icon: z.string().optional(),
});

export const tagClassSchema = z
  .looseObject({
    id: modelIdSchema,
    type: z.enum(TAG_TYPES),
    displayNames: labelsSchema.optional(),
    searchable: z.boolean().optional(),
    pattern: z.string().max(1000).optional(),
    allowedValues: z
      .array(
        choiceSchema.extend({
          conditions: z.array(z.string()).optional(),
          allowedValues: z.array(choiceSchema).optional(),
        }),
      )
      .optional(),
  })
  .meta({ id: 'TagClass' });
export type TagClass = z.infer<typeof tagClassSchema>;

export const tagReferenceSchema = z.looseObject({
  tagName: z.string().min(1),
  mandatory: z.boolean().optional(),
  multivalued: z.boolean().optional(),
  technical: z.boolean().optional(),
  readonly: z.boolean().optional(),
  order: z.int().optional(),
  pattern: z.string().max(1000).optional(),
  defaultValue: scalarTextSchema.optional(),
  descriptions: labelsSchema.optional(),
  /** Who may READ and UPDATE this tag. Without entries: whoever may on the component. */
  access: z.array(aclEntrySchema).optional(),
  unique: checkedOnChange('Within the class and its subclasses', { type: 'boolean' }),
  format: checkedOnChange(`For text, one of ${TAG_FORMATS.join(', ')}`, { type: 'string' }),
  minimum: checkedOnChange('A number, or an ISO 8601 date', {
    anyOf: [{ type: 'number' }, { type: 'string' }],
  }),
  maximum: checkedOnChange('A number, or an ISO 8601 date', {
    anyOf: [{ type: 'number' }, { type: 'string' }],
  }),
  minLength: checkedOnChange('In characters', { type: 'integer' }),
  maxLength: checkedOnChange('In characters', { type: 'integer' }),
});
export type TagReference = z.infer<typeof tagReferenceSchema>;

/** In a folder class, an allowed child class; in a task class, an attachment slot. */
const childSchema = z.looseObject({
  id: z.string().min(1),
  category: z.enum(CATEGORIES).optional(),
  classId: z.string().optional(),
  displayNames: labelsSchema.optional(),
  multivalued: z.boolean().optional(),
  readonly: z.boolean().optional(),
  required: z.union([z.string(), z.boolean()]).optional(),
});
export type ChildDefinition = z.infer<typeof childSchema>;

export const componentClassSchema = z
  .looseObject({
    id: modelIdSchema,
    category: z.enum(CATEGORIES),
    data: z.looseObject({ ACL: z.string() }),
    extends: z.string().optional(),
    handlers: classHandlersSchema.optional().describe('Only administrators read or change them'),
    displayNames: labelsSchema.optional(),
    descriptions: labelsSchema.optional(),
    tagReferences: z.array(tagReferenceSchema).optional(),
    protect: checkedOnChange('The fields that only administrators and handlers set', {
      type: 'array',
      items: { type: 'string', enum: [...PROTECTABLE_FIELDS] },
    }),
    tagCategories: z.array(z.string()).optional(),
    technical: z.boolean().optional(),
    active: z.boolean().optional(),
    versioningMode: z.enum(['NONE', 'MANUAL', 'AUTO']).optional(),
    children: z.array(childSchema).optional(),
    workflow: z.string().optional(),
    autoAssign: z.boolean().optional(),
    answers: z
      .array(
        z.looseObject({
          id: z.string().min(1),
          displayNames: labelsSchema.optional(),
          reasons: z.array(tagReferenceSchema).optional(),
        }),
      )
      .optional(),
    searches: z
      .array(
        z.looseObject({
          id: z.string().min(1),
          category: z.enum(CATEGORIES).optional(),
          displayNames: labelsSchema.optional(),
          request: z.looseObject({}).optional(),
        }),
      )
      .optional(),
  })
  .meta({ id: 'ComponentClass' });
export type ComponentClass = z.infer<typeof componentClassSchema>;

export const tagCategorySchema = z
  .looseObject({
    id: modelIdSchema,
    displayNames: labelsSchema.optional(),
    tags: z.array(z.union([z.string(), z.looseObject({ value: z.string() })])).optional(),
  })
  .meta({ id: 'TagCategory' });
export type TagCategory = z.infer<typeof tagCategorySchema>;

export const workflowSchema = z
  .looseObject({
    id: modelIdSchema,
    displayNames: labelsSchema.optional(),
    startTaskClass: z.string().optional(),
    taskClasses: z.array(z.string()).optional(),
  })
  .meta({ id: 'Workflow' });
export type Workflow = z.infer<typeof workflowSchema>;

/** A class's own tag references, and the reasons of its answers. */
export function referencesOf({ tagReferences = [], answers = [] }: ComponentClass): TagReference[] {
  return [...tagReferences, ...answers.flatMap(({ reasons = [] }) => reasons)];
}
