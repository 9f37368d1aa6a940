import { createHash } from 'node:crypto';
import { type Component, type ComponentInput, type Model, storedValue, tagValues } from '#domain';

/** A handler may show something else at each read, and a client may hold an earlier reply. */
const SHOWN_PER_FIELD = 8;

export const NAME_FIELD = 'name';
export const tagField = (tag: string): string => `tag ${tag}`;
export const tagOf = (field: string): string => field.slice(tagField('').length);

export type Fields = Pick<ComponentInput, 'name' | 'tags'>;

/**
 * For each field that READ handlers changed, added or removed: what was stored, and what they showed, latest first.
 * Digests, since a handler may show what must not be stored.
 */
export type Masks = Record<string, { stored: string; shown: string[] }>;

/** The same for each spelling of a value, since the typed API gives back 1.5 for "1.50". */
export function digestOf(model: Model, holder: Fields, field: string): string {
  const values = field === NAME_FIELD ? [holder.name ?? ''] : plainValues(model, holder, tagOf(field));
  return createHash('sha256').update(JSON.stringify(values)).digest('base64url').slice(0, 22);
}

function plainValues(model: Model, holder: Fields, tag: string): string[] {
  const type = model.tagClasses.get(tag)?.type ?? 'STRING';
  return tagValues(holder, tag)
    .filter((text) => text !== '')
    .map((text) => {
      const value = storedValue(type, text);
      if (value === undefined) return text;
      return type === 'FLOAT' && value.length <= 17 ? String(Number(value)) : value;
    });
}

/** The masks of a reply, with the `earlier` ones of the same stored values. */
export function masksBetween(model: Model, stored: Component, reply: Component, earlier: Masks = {}): Masks {
  const masks: Masks = {};
  if (stored.name === reply.name && stored.tags === reply.tags) return masks;
  const tags = new Set([...stored.tags, ...reply.tags].map(({ name }) => tagField(name)));
  for (const field of [NAME_FIELD, ...tags]) {
    const [was, is] = [digestOf(model, stored, field), digestOf(model, reply, field)];
    if (was === is) continue;
    const known = earlier[field]?.stored === was ? earlier[field].shown : [];
    masks[field] = {
      stored: was,
      shown: known.includes(is) ? known : [is, ...known].slice(0, SHOWN_PER_FIELD),
    };
  }
  return masks;
}

/** `target` with these fields as `source` has them. */
export function withFieldsOf<T extends Fields>(target: T, source: Fields, fields: readonly string[]): T {
  if (fields.length === 0) return target;
  const isTaken = ({ name }: { name: string }): boolean => fields.includes(tagField(name));
  const taken = new Map(source.tags.filter(isTaken).map((tag) => [tag.name, tag]));
  const tags = target.tags.flatMap((tag) => (isTaken(tag) ? (taken.get(tag.name) ?? []) : tag));
  for (const [name, tag] of taken)
    if (!tags.some((one) => one.name === name)) tags.splice(source.tags.indexOf(tag), 0, tag);
  return { ...target, name: fields.includes(NAME_FIELD) ? (source.name ?? '') : target.name, tags };
}
