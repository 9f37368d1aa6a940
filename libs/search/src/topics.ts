import { type Category, type Component, type Model, valueKindOf } from '#domain';
import { CLASS_ID, type Field, ID, NAME, type StoredField, valuesOf } from './fields.js';
import type { Filter } from './filter.js';
import type { SearchQuery } from './query.js';
import { comparable, isNumeric } from './values.js';

// Topics say cheaply which changes can concern a search: a component that it finds has one of the search's topics.

const LONGEST_VALUE = 200;

function valueTopic(category: Category, { source, name, kind }: StoredField, value: string): string {
  // Two spellings of a number are one value.
  return `${category}.${source} ${name}=${isNumeric(kind) ? Number(value) : value.slice(0, LONGEST_VALUE)}`;
}

/** The widest first. */
export function topicsOfComponent(model: Model, component: Component): string[] {
  const { category, tags } = component;
  const topics: string[] = [category];
  const add = (field: StoredField, texts: readonly string[]): void => {
    for (const text of texts) {
      const value = comparable(field.kind, text);
      if (value !== undefined) topics.push(valueTopic(category, field, value));
    }
  };
  for (const field of [CLASS_ID, ID, NAME]) add(field, valuesOf(field, component));
  for (const { name, value } of tags) {
    const kind = valueKindOf(model.tagClasses.get(name)?.type ?? 'STRING');
    add({ source: 'tag', name, kind, multivalued: true }, value);
  }
  return topics;
}

interface Narrowing {
  topics: string[];
  /** Higher where fewer components are likely to have them. */
  rank: number;
}

function rankOf(field: Field): number {
  if (field === ID) return 4;
  if (field.source === 'tag') return field.type === 'CHOICELIST' || field.kind === 'boolean' ? 2 : 3;
  return field === NAME ? 3 : Number(field === CLASS_ID);
}

function narrowest(category: Category, filter: Filter): Narrowing {
  const any = { topics: [category], rank: 0 };
  if (filter.kind === 'not') return any;
  if (filter.kind === 'test') {
    const { field, test, values } = filter;
    if (test !== 'equals' || field.source === 'content' || rankOf(field) === 0) return any;
    return { topics: values.map((value) => valueTopic(category, field, value)), rank: rankOf(field) };
  }
  const parts = filter.filters.map((part) => narrowest(category, part));
  if (filter.kind === 'and') return parts.reduce((best, part) => (part.rank > best.rank ? part : best), any);
  const rank = Math.min(...parts.map((part) => part.rank));
  return rank === 0 ? any : { topics: parts.flatMap(({ topics }) => topics), rank };
}

export function topicsOfSearch({ category, filter }: SearchQuery): string[] {
  return narrowest(category, filter).topics;
}
