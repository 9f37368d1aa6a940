import { z } from 'zod';
import { LIMITS } from './limits.js';
import { idSchema, listOf, parseShape, scalarTextSchema } from './shape.js';

export const CATEGORIES = ['DOCUMENT', 'FOLDER', 'TASK', 'VIRTUAL_FOLDER'] as const;
export type Category = (typeof CATEGORIES)[number];

export const STATUSES = [
  'NEW',
  'DRAFT',
  'VALID',
  'INVALID',
  'CLOSED',
  'DELETED',
  'OUT_OF_RETENTION',
] as const;
export type Status = (typeof STATUSES)[number];

/** What a category is called in a sentence. */
export function nounOf(category: Category): string {
  return category.toLowerCase().replace('_', ' ');
}

export function isCategory(value: string): value is Category {
  return (CATEGORIES as readonly string[]).includes(value);
}

export const referenceSchema = z
  .object({ id: idSchema, category: z.enum(CATEGORIES) })
  .meta({ id: 'Reference' });
export type Reference = z.infer<typeof referenceSchema>;

export const tagSchema = z
  .object({
    name: z.string().min(1),
    value: z
      .union([z.array(scalarTextSchema.nullable()), scalarTextSchema], {
        error: 'expected an array of strings',
      })
      .default([])
      .transform((values) => listOf(values).filter((value) => value !== null)),
    readOnly: z.boolean().default(false),
  })
  .meta({ id: 'Tag' });
export type Tag = z.infer<typeof tagSchema>;

export const attachmentSchema = z.object({
  id: idSchema,
  category: z.enum(CATEGORIES).optional(),
  componentIds: z.array(idSchema).max(LIMITS.batchSize).default([]),
  order: z.int().optional(),
});
export type Attachment = z.infer<typeof attachmentSchema>;

/** Further keys are parameters for handlers: they are passed on and not stored. */
export const answerSchema = z
  .looseObject({ id: idSchema, type: z.string().optional(), tags: z.array(tagSchema).optional() })
  .meta({ id: 'Answer' });
export type Answer = z.infer<typeof answerSchema>;

export interface DocumentFile {
  id: string;
  name: string;
  /** The MIME type. */
  formatCode: string;
  size: number;
  /** SHA-256, in hexadecimal. */
  checksum: string;
  creationDate: string;
}

const fileEntrySchema = z.object({
  id: idSchema,
  name: z.string().min(1).max(LIMITS.nameLength).optional(),
  formatCode: z.string().max(LIMITS.idLength).optional(),
  size: z.number().optional(),
  checksum: z.string().optional(),
  creationDate: scalarTextSchema.optional(),
});
/** An upload to attach, or a stored file to keep. */
export type FileEntry = z.infer<typeof fileEntrySchema>;

export const componentSchema = z
  .object({
    id: idSchema.optional(),
    name: z.string().max(LIMITS.nameLength).optional(),
    category: z.enum(CATEGORIES).optional(),
    data: z.object({
      classId: z.string().min(1, 'give the id of a class'),
      ACL: z.string().optional(),
      owner: idSchema.optional(),
      status: z.enum(STATUSES).optional(),
      version: z.int().optional(),
      creationDate: scalarTextSchema.optional(),
      lastUpdateDate: scalarTextSchema.optional(),
    }),
    tags: z.array(tagSchema).default([]),
    files: z.array(fileEntrySchema).max(LIMITS.filesPerDocument).optional(),
    workflow: z.string().max(LIMITS.idLength).optional(),
    assignee: z.string().max(LIMITS.idLength).optional(),
    participants: z.array(idSchema).optional(),
    attachments: z.array(attachmentSchema).optional(),
    answer: answerSchema.optional(),
  })
  .meta({ id: 'Component' });

/** A component as a caller or a handler gives it. */
export type ComponentInput = z.infer<typeof componentSchema>;

const COMPONENT_CODES = {
  data: 'F00005',
  'data.classId': 'F00008',
  'files.id': 'F00703',
  'tags.value': 'F00036',
};

export function parseComponent(input: unknown, what = 'component'): ComponentInput {
  return parseShape(componentSchema, input, what, COMPONENT_CODES);
}

export interface ComponentData {
  classId: string;
  ACL: string;
  owner: string;
  status: Status;
  /** Starts at 1 and rises with each write. */
  version: number;
  /** In FlowerDocs' form; see formatDate. */
  creationDate: string;
  lastUpdateDate: string;
  creationUser: string;
  lastUpdateUser: string;
}

/** A component as it is stored, and as REST shows it. */
export interface Component {
  id: string;
  name: string;
  category: Category;
  data: ComponentData;
  tags: Tag[];
  // Documents
  files?: DocumentFile[];
  currentVersion?: boolean;
  versionLabel?: string;
  versionSeriesId?: string;
  // Tasks
  workflow?: string;
  assignee?: string;
  participants?: string[];
  attachments?: Attachment[];
  answer?: Answer;
}

export function tagValues(holder: { tags: readonly Tag[] }, name: string): string[] {
  return holder.tags.find((tag) => tag.name === name)?.value ?? [];
}

export function referenceTo({ id, category }: Reference): Reference {
  return { id, category };
}
