import { type Category, type TagClass, valueKindOf } from '#domain';
import { CLASS_ID, CREATION_DATE, type TagField } from './fields.js';
import { allOf, EVERYTHING, isAmong } from './filter.js';
import type { SearchQuery } from './query.js';
import { comparable } from './values.js';

export interface Holders {
  category: Category;
  classIds: string[];
  tagClass: TagClass;
  values: string[];
  max: number;
}

/** An administrator's search for the components of some classes that have one of some values in a tag. */
export function holdersQuery({
  category,
  classIds,
  tagClass: { id, type },
  values,
  max,
}: Holders): SearchQuery {
  const field: TagField = { source: 'tag', name: id, kind: valueKindOf(type), type, multivalued: true };
  const wanted = values.flatMap((value) => comparable(field.kind, value) ?? []);
  return {
    category,
    inRecoveryBin: false,
    filter: allOf([isAmong(field, wanted), isAmong(CLASS_ID, classIds)]),
    visible: EVERYTHING,
    hiddenTags: new Map(),
    select: [field],
    order: [{ field: CREATION_DATE, ascending: false }],
    start: 0,
    max,
  };
}
