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
const READ_APART = new Set(['data', 'tags', 'files', 'answer']);
const SEARCH_NAMES = new Map([
  ['classId', 'classid'],
  ['ACL', 'acl'],
]);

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
  const { data, tags, files, answer } = object as Record<string, unknown>;
  const fields = new Map<string, string>();
  const put = (name: string, value: unknown): void => {
    const text = asText(value);
    if (text !== '') fields.set(name, text);
  };
  for (const holder of [object as Record<string, unknown>, isRecord(data) ? data : {}]) {
    for (const key of Object.keys(holder)) {
      if (!BOOKKEEPING.has(key) && !(holder === object && READ_APART.has(key)))
        put(SEARCH_NAMES.get(key) ?? key, holder[key]);
    }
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
  const changes: FieldChange[] = [];
  const note = (key: string): void => {
    const name = key.startsWith(TAG) ? key.slice(TAG.length) : key;
    changes.push({ name, before: was.get(key), after: is.get(key) });
  };
  for (const key of was.keys()) if (was.get(key) !== is.get(key)) note(key);
  for (const key of is.keys()) if (!was.has(key)) note(key);
  return changes;
}
