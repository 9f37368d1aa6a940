import type { Tag } from './components.js';
import { VALUE_SEPARATOR } from './operations.js';
import { isRecord } from './shape.js';

/** A field or tag that differs between two states of an object. An absent side had no value. */
export interface FieldChange {
  name: string;
  before?: string;
  after?: string;
}

// The server rewrites these with every write, so they say nothing of what changed.
const BOOKKEEPING = new Set([
  'version',
  'creationUser',
  'lastUpdateUser',
  'lastUpdateDate',
  'currentVersion',
  'category',
]);
const SEARCH_NAMES: Record<string, string> = { classId: 'classid', ACL: 'acl' };

// Keeps a tag apart from a field of the same name.
const TAG = '\0';

function asText(value: unknown): string {
  if (typeof value === 'string') return value;
  if (Array.isArray(value)) return value.map(asText).join(VALUE_SEPARATOR);
  if (!isRecord(value)) return value === null || value === undefined ? '' : JSON.stringify(value);
  // Sorted keys, since Postgres and scripts reorder them.
  return JSON.stringify(value, (_key, item: unknown) =>
    isRecord(item) ? Object.fromEntries(Object.entries(item).sort(([a], [b]) => (a < b ? -1 : 1))) : item,
  );
}

function fieldsOf(object: object): Map<string, string> {
  const { data, tags, files, answer, ...rest } = object as Record<string, unknown>;
  const fields = new Map<string, string>();
  const put = (name: string, value: unknown): void => {
    const text = asText(value);
    if (text !== '') fields.set(name, text);
  };
  for (const [key, value] of Object.entries({ ...rest, ...(isRecord(data) ? data : {}) })) {
    if (!BOOKKEEPING.has(key)) put(SEARCH_NAMES[key] ?? key, value);
  }
  if (Array.isArray(files))
    put(
      'files',
      files.filter(isRecord).map((file) => file.name ?? file.id),
    );
  if (isRecord(answer)) put('answer', answer.id);
  if (Array.isArray(tags) && tags.every((tag) => isRecord(tag) && 'name' in tag)) {
    for (const tag of tags as Tag[]) put(TAG + tag.name, tag.value);
  } else put('tags', tags);
  return fields;
}

/** What differs between two states of a component or a definition, under the names that search uses. */
export function changesBetween(before: object, after: object): FieldChange[] {
  const [was, is] = [fieldsOf(before), fieldsOf(after)];
  return [...new Set([...was.keys(), ...is.keys()])]
    .filter((name) => was.get(name) !== is.get(name))
    .map((name) => ({
      name: name.startsWith(TAG) ? name.slice(TAG.length) : name,
      before: was.get(name),
      after: is.get(name),
    }));
}
