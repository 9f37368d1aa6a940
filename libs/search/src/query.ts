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
  CONTENT,
  CREATION_DATE,
  ID,
  LAST_UPDATE_DATE,
  NAME,
  resolveField,
  valuesOf,
  wordsField,
  type ContentField,
  type StoredField,
} from './fields.js';
import { allOf, anyOf, EVERYTHING, not, NOTHING, type Filter } from './filter.js';
import {
  type Aggregation,
  criteriaOf,
  type Criterion,
  type SearchRequest,
  type SearchRow,
} from './request.js';
import { stemmerOf } from './text/stems.js';
import { parseText, type Term } from './text/terms.js';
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
  countUpTo?: number;
  /** What `text` looks for. `filter` holds that too. */
  text?: TextSearch;
}

export interface TextSearch {
  clauses: Term[][];
  /** The best match comes first. */
  ranked: boolean;
  /** Where files are looked in. */
  content?: ContentField;
  model: Model;
}

const DEFAULT_FIELDS = [NAME, CLASS_ID, CREATION_DATE, LAST_UPDATE_DATE];

export function checkQuery(request: SearchRequest, context: QueryContext): SearchQuery {
  const { model, category, caller, inRecoveryBin = false, parentFolder } = context;
  const criteria = foldClauses(
    request.filterClauses,
    (criterion) => filterOf(criterion, context),
    FILTER_JOINS,
  );
  const order = orderOf(request, context);
  const hiddenTags = hiddenTagClasses(model, caller, category);
  const sorted = order.map(({ field }) => field);
  refuseHiddenTags(hiddenTags, criteria, sorted);
  const typed = typedSearch(request, context, hiddenTags);
  return {
    category,
    inRecoveryBin,
    parentFolder,
    filter: typed ? allOf([criteria, typed.filter]) : criteria,
    text: typed?.text,
    countUpTo: request.countUpTo,
    visible: visibleFilter(model, caller, inRecoveryBin, criteria),
    hiddenTags,
    select: selectOf(request, context),
    order,
    start: request.start,
    max: request.max,
    facets: request.aggregation && facetsOf(request.aggregation, context),
  };
}

/** To a caller who may not open a document, it has no text: else searches would spell the text out. */
function readableContent({ model, caller, inRecoveryBin }: QueryContext): ContentField {
  return {
    ...CONTENT,
    readable: inRecoveryBin ? EVERYTHING : permittedFilter(model, caller, 'READ_CONTENT'),
  };
}

function filterOf(criterion: Criterion, context: QueryContext): Filter {
  const { model, category } = context;
  const field = resolveField(model, category, criterion.name);
  if (field === ID && criterion.operator === 'EMPTY') return NOTHING;
  if (field.source !== 'content') return criterionFilter(model, category, field, criterion);
  const found = checkTest(readableContent(context), criterion);
  return isNegation(criterion.operator) ? not(found) : found;
}

function typedSearch(
  { text, orderClauses }: SearchRequest,
  context: QueryContext,
  hiddenTags: SearchQuery['hiddenTags'],
): { filter: Filter; text: TextSearch } | undefined {
  if (text === undefined) return undefined;
  const { model, category } = context;
  const { clauses, excluded } = parseText(text, stemmerOf(model.languages));
  const content = category === 'DOCUMENT' ? readableContent(context) : undefined;
  const fields = [...(content ? [content] : []), wordsField(hiddenTags)];
  const testsFor = (terms: Term[]): Filter[] =>
    fields.map((field) => ({ kind: 'test', field, test: 'matches', values: [], terms }));
  const parts = [
    ...clauses.map((terms) => anyOf(testsFor(terms))),
    ...(excluded.length > 0 ? testsFor(excluded).map(not) : []),
  ];
  return {
    filter: parts.length > 0 ? allOf(parts) : NOTHING,
    text: { clauses, ranked: orderClauses.length === 0 && clauses.length > 0, content, model },
  };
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
