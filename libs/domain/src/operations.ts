import { z } from 'zod';
import { CATEGORIES } from './components.js';
import { LIMITS } from './limits.js';
import { scalarTextSchema } from './shape.js';

export const ACTIONS = [
  'CREATE',
  'READ',
  'UPDATE',
  'DELETE',
  'SEARCH',
  'LOCK',
  'UNLOCK',
  'ADD_CONTENT',
  'DELETE_CONTENT',
  'GET_CONTENT',
  'ANSWER',
  'ASSIGN',
  'PROMOTE',
  'REVERT',
  'VERSION',
] as const;
export type Action = (typeof ACTIONS)[number];

export const PHASES = ['BEFORE', 'AFTER'] as const;
export type Phase = (typeof PHASES)[number];

export const ADMINISTRATION_TYPES = [
  'DOCUMENT_CLASS',
  'FOLDER_CLASS',
  'TASK_CLASS',
  'VIRTUAL_FOLDER_CLASS',
  'TAG_CLASS',
  'TAG_CATEGORY',
  'WORKFLOW',
  'ACL',
  'STORED_SEARCH',
  'USER',
  'GROUP',
  'SCOPE',
] as const;
export type AdministrationType = (typeof ADMINISTRATION_TYPES)[number];

export const OBJECT_TYPES = [...CATEGORIES, ...ADMINISTRATION_TYPES] as const;
export type ObjectType = (typeof OBJECT_TYPES)[number];

export const factSchema = z
  .object({
    action: z.string().min(1).max(LIMITS.idLength),
    description: z.string().max(LIMITS.tagValueLength).optional(),
    technical: z.boolean().default(false),
    updatedFields: z.array(z.object({ name: z.string(), value: scalarTextSchema.default('') })).default([]),
  })
  .meta({ id: 'Fact' });
export type FactInput = z.infer<typeof factSchema>;

/** An entry of an object's history. */
export interface Fact extends FactInput {
  id: string;
  objectId: string;
  objectType: ObjectType;
  user: string;
  /** The handler that acted for the user, if one did. */
  handler?: string;
  requestId: string;
  creationDate: string;
}

/** Joins the values of a multivalued tag where FlowerDocs has one string. */
export const VALUE_SEPARATOR = '§';
