import {
  type Caller,
  type Category,
  type Component,
  hiddenTagClasses,
  invalid,
  type Model,
  quote,
  VALUE_SEPARATOR,
} from '#domain';
import { permittedFilter, refuseHiddenTags, visibleFilter } from './access.js';
import { checkTest, criterionFilter, FILTER_JOINS, foldClauses, isNegation } from './criteria.js';
import {
  CLASS_ID,
  CREATION_DATE,
  ID,
  LAST_UPDATE_DATE,
  NAME,
  resolveField,
  type StoredField,
  valuesOf,
} from './fields.js';
import { EVERYTHING, type Filter, not, NOTHING } from './filter.js';
import {
  type Aggregation,
  criteriaOf,
  type Criterion,
  type SearchRequest,
  type SearchRow,
} from './request.js';
import { comparable } from './values.js';

export interface QueryContext {
  model: Model;
  category: Category;
  caller: Caller;
  inRecoveryBin?: boolean;
  /** The key of a folder: only its children are searched. */
  parentFolder?: string;
}

export interface Sort {
  field: StoredField;
  ascending: boolean;
}

export interface Facet {
  field: StoredField;
  nested: Facet[];
}

/** A request that was checked against a model and a caller. */
export interface SearchQuery {
  category: Category;
  inRecoveryBin: boolean;
  parentFolder?: string;
  /** What was asked for. */
  filter: Filter;
  /** What the caller may see. */
  visible: Filter;
  /** For each tag, the classes in which the caller may not read it. */
  hiddenTags: ReadonlyMap<string, string[]>;
  select: StoredField[];
  /** Always holds the creation date. The component's key breaks the last ties. */
  order: Sort[];
  start: number;
  max: number;
  facets?: Facet[];
}

const DEFAULT_FIELDS = [NAME, CLASS_ID, CREATION_DATE, LAST_UPDATE_DATE];

export function checkQuery(request: SearchRequest, context: QueryContext): SearchQuery {
  const { model, category, caller, inRecoveryBin = false, parentFolder } = context;
  const filter = foldClauses(
    request.filterClauses,
    (criterion) => filterOf(criterion, context),
    FILTER_JOINS,
  );
  const order = orderOf(request, context);
  const hiddenTags = hiddenTagClasses(model, caller, category);
  const sorted = order.map(({ field }) => field);
  refuseHiddenTags(hiddenTags, filter, sorted);
  return {
    category,
    inRecoveryBin,
    parentFolder,
    filter,
    visible: visibleFilter(model, caller, inRecoveryBin),
    hiddenTags,
    select: selectOf(request, context),
    order,
    start: request.start,
    max: request.max,
    facets: request.aggregation && facetsOf(request.aggregation, context),
  };
}

function filterOf(criterion: Criterion, { model, category, caller, inRecoveryBin }: QueryContext): Filter {
  const field = resolveField(model, category, criterion.name);
  if (field === ID && criterion.operator === 'EMPTY') return NOTHING;
  if (field.source !== 'content') return criterionFilter(model, category, field, criterion);

  // To a caller who may not open a document, it has no text: else searches would spell the text out.
  const readable = inRecoveryBin ? EVERYTHING : permittedFilter(model, caller, 'READ_CONTENT');
  const found = checkTest({ ...field, readable }, criterion);
  return isNegation(criterion.operator) ? not(found) : found;
}

function storedField(name: string, doing: string, { model, category }: QueryContext): StoredField {
  const field = resolveField(model, category, name);
  if (field.source !== 'content') return field;
  throw invalid('F00031', `${quote(name)} cannot be ${doing}. Use it only in criteria.`, { field: name });
}

function distinctBy<T>(items: T[], fieldOf: (item: T) => StoredField): T[] {
  const keys = items.map(fieldOf).map(({ source, name }) => `${source} ${name}`);
  return items.filter((_item, at) => keys.indexOf(keys[at] as string) === at);
}

function selectOf(
  { selectClause, filterClauses, context: flags }: SearchRequest,
  context: QueryContext,
): StoredField[] {
  const named = selectClause.fields.map((name) => storedField(name, 'selected', context));
  const addFilters = flags.some(({ key, value }) => key === 'ADD_FILTERS_TO_SELECT' && value === 'true');
  const added = criteriaOf(filterClauses)
    .filter(({ operator }) => addFilters || operator === 'DISPLAY')
    .map(({ name }) => resolveField(context.model, context.category, name))
    .filter((field) => field.source !== 'content');
  return distinctBy([...(named.length > 0 ? named : DEFAULT_FIELDS), ...added], (field) => field);
}

/** Ties follow the direction of the last clause, so that one index gives the order both ways. */
function orderOf({ orderClauses }: SearchRequest, context: QueryContext): Sort[] {
  const sorts = orderClauses.map(({ name, ascending }) => ({
    field: storedField(name, 'sorted on', context),
    ascending,
  }));
  const byCreation = { field: CREATION_DATE, ascending: sorts.at(-1)?.ascending ?? false };
  return distinctBy([...sorts, byCreation], ({ field }) => field);
}

function facetsOf({ field, nested }: Aggregation, context: QueryContext): Facet[] {
  const inner = nested.flatMap((aggregation) => facetsOf(aggregation, context));
  return field === undefined ? inner : [{ field: storedField(field, 'aggregated', context), nested: inner }];
}

/** A component as a row of results. A field without a value, or hidden from the caller, is left out. */
export function rowOf(query: SearchQuery, component: Component): SearchRow {
  const fields: SearchRow['fields'] = [];
  for (const field of query.select) {
    if (field.source === 'tag' && query.hiddenTags.get(field.name)?.includes(component.data.classId))
      continue;
    let values = valuesOf(field, component);
    if (field.kind === 'date') values = values.map((value) => comparable('date', value) ?? value);
    if (values.length > 0) fields.push({ name: field.name, value: values.join(VALUE_SEPARATOR) });
  }
  return { id: component.id, fields };
}
