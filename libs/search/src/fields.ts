import {
  invalid,
  isRecord,
  listOf,
  nounOf,
  quote,
  suggestion,
  valueKindOf,
  type Category,
  type Model,
  type TagType,
  type ValueKind,
} from '#domain';
import type { Filter } from './filter.js';

/** An identifier is text that sorts by code point, case included. */
export type FieldKind = ValueKind | 'identifier';

export interface SystemField {
  source: 'system';
  name: string;
  kind: FieldKind;
  /** Its column in `components`. */
  column: string;
  /** Its key in a component, or in the component's `data`. */
  key: string;
  inData: boolean;
  only?: Category;
  /** Of `words`: for each tag, the classes in which the caller may not read it. */
  hiddenTags?: ReadonlyMap<string, string[]>;
}

export interface TagField {
  source: 'tag';
  name: string;
  /** `identifier` looks at the stored text whatever the type, as the conditions of an ACL do. */
  kind: FieldKind;
  type?: TagType;
  /** Whether a class allows several values. Only a hint: stored components may be older than the class. */
  multivalued: boolean;
}

export interface ContentField {
  source: 'content';
  name: 'content';
  kind: 'text';
  only: 'DOCUMENT';
  /** The documents whose text the caller may read. */
  readable?: Filter;
}

/** A field whose values are in the component, so that it can be shown, sorted and counted. */
export type StoredField = SystemField | TagField;
export type Field = StoredField | ContentField;

function system(name: string, kind: FieldKind, column: string, path: string, only?: Category): SystemField {
  const key = path.replace('data.', '');
  return { source: 'system', name, kind, column, key, inData: key !== path, ...(only && { only }) };
}

export const ID = system('id', 'identifier', 'id', 'id');
export const NAME = system('name', 'text', 'name', 'name');
export const CLASS_ID = system('classid', 'identifier', 'class_id', 'data.classId');
export const ACL = system('acl', 'identifier', 'acl', 'data.ACL');
export const CREATION_DATE = system('creationDate', 'date', 'created_at', 'data.creationDate');
export const LAST_UPDATE_DATE = system('lastUpdateDate', 'date', 'updated_at', 'data.lastUpdateDate');
export const WORKFLOW = system('workflow', 'identifier', 'workflow', 'workflow', 'TASK');
export const ASSIGNEE = system('assignee', 'identifier', 'assignee', 'assignee', 'TASK');

/** No request can name this one. */
export const KEY = system('key', 'identifier', 'key', 'key');

/** The words of a component's name and text tags, which only `text` looks in. */
export function wordsField(hiddenTags: ReadonlyMap<string, string[]>): SystemField {
  return { ...system('words', 'text', 'words', 'words'), hiddenTags };
}

export const CONTENT: ContentField = { source: 'content', name: 'content', kind: 'text', only: 'DOCUMENT' };

const BUILT_IN: readonly (SystemField | ContentField)[] = [
  ID,
  NAME,
  CLASS_ID,
  system('owner', 'identifier', 'owner', 'data.owner'),
  CREATION_DATE,
  LAST_UPDATE_DATE,
  system('status', 'identifier', 'status', 'data.status'),
  ACL,
  WORKFLOW,
  ASSIGNEE,
  CONTENT,
];
const BY_LOWER_CASE = new Map(BUILT_IN.map((field) => [field.name.toLowerCase(), field])).set(
  'assigned',
  ASSIGNEE,
);

/** The ids of the classes of a category that declare a tag. */
export function classesDeclaring(model: Model, category: Category, tag: string): string[] {
  return model.classesOf(category).flatMap(({ id }) => (model.tagReferences(id).has(tag) ? id : []));
}

/** Names a tag that a system field would otherwise stand in front of: `tag:status`. */
const TAG_PREFIX = 'tag:';

/** A system field in its own spelling, then a tag, then a system field in any letter case. */
export function findField(model: Model, category: Category, given: string): Field | undefined {
  const name = given.startsWith(TAG_PREFIX) ? given.slice(TAG_PREFIX.length) : given;
  const named = BY_LOWER_CASE.get(given.toLowerCase());
  const builtIn = (named?.only ?? category) === category ? named : undefined;
  const tagClass = model.tagClasses.get(name);
  if (!tagClass || builtIn?.name === name) return builtIn;
  const multivalued = model
    .classesOf(category)
    .some(({ id }) => model.tagReferences(id).get(name)?.multivalued);
  return { source: 'tag', name, kind: valueKindOf(tagClass.type), type: tagClass.type, multivalued };
}

export function resolveField(model: Model, category: Category, name: string): Field {
  const field = findField(model, category, name);
  if (field) return field;
  const only = BY_LOWER_CASE.get(name.toLowerCase())?.only;
  const known = BUILT_IN.filter((other) => (other.only ?? category) === category).map((other) => other.name);
  const reason = only
    ? `Only a ${nounOf(only)} has the field ${quote(name)}, and this is about a ${nounOf(category)}. Remove it.`
    : `There is no field or tag ${quote(name)}.${suggestion(name, [...known, ...model.tagClasses.keys()])}`;
  throw invalid('F00031', reason, { field: name });
}

/** The non-empty values of a field. The object may be one that nothing has validated yet. */
export function valuesOf(field: StoredField, object: unknown): string[] {
  if (!isRecord(object)) return [];
  if (field.source === 'system') {
    const holder = field.inData ? object.data : object;
    return isRecord(holder) ? textsOf(holder[field.key]) : [];
  }
  if (!Array.isArray(object.tags)) return [];
  for (const tag of object.tags) if (isRecord(tag) && tag.name === field.name) return textsOf(tag.value);
  return [];
}

export function textsOf(value: unknown): string[] {
  const texts: string[] = [];
  for (const item of listOf(value)) {
    if (typeof item === 'number' || typeof item === 'boolean') texts.push(String(item));
    else if (typeof item === 'string' && item !== '') texts.push(item);
  }
  return texts;
}
