import { REGISTRATION_CLASS, type Category, type Model } from '#domain';
import {
  allOf,
  completePart,
  condition,
  conditionsOf,
  filterOf,
  toClause,
  type Clause,
} from '../../fields/filter.js';

/** The prefix of the URL parameters that hold the chosen facet values: `is.classid=Invoice`. */
export const PICK = 'is.';

/** A search as its link holds it. */
export interface SearchState {
  text: string;
  filter: Clause;
  picks: Map<string, string>;
  /** Absent until the user chooses. */
  columns?: string[];
  facets?: string[];
  sort?: { name: string; ascending: boolean };
}

export interface Request {
  selectClause?: { fields?: string[] };
  filterClauses?: unknown;
  text?: string;
  orderClauses?: { name: string; ascending?: boolean }[];
}

export function parseFilter(json: string): Clause {
  try {
    return toClause(JSON.parse(json));
  } catch {
    return allOf([]);
  }
}

export function filterText(filter: Clause): string {
  const blank = filter.type === 'AndClause' && filter.criteria.length + filter.clauses.length === 0;
  return blank ? '' : JSON.stringify(filter);
}

export function stateOf(params: URLSearchParams): SearchState {
  const listIn = (name: string): string[] | undefined => params.get(name)?.split(',').filter(Boolean);
  const sort = params.get('sort');
  return {
    text: params.get('text')?.trim() ?? '',
    filter: parseFilter(params.get('filter') ?? ''),
    picks: new Map(
      [...params]
        .filter(([name]) => name.startsWith(PICK))
        .map(([name, value]) => [name.slice(PICK.length), value]),
    ),
    columns: listIn('columns'),
    facets: listIn('facets'),
    sort: sort ? { name: sort.replace(/^-/, ''), ascending: !sort.startsWith('-') } : undefined,
  };
}

/** The URL parameters of a request that was stored. */
export function paramsOf({
  selectClause,
  filterClauses,
  orderClauses,
  text,
}: Request): Record<string, string | undefined> {
  const [order] = orderClauses ?? [];
  return {
    text: text?.replace(/(\S+) OR \1\*$/, '$1'),
    filter: filterText(filterOf({ filterClauses })),
    columns: selectClause?.fields?.join(','),
    sort: order && `${order.ascending ? '' : '-'}${order.name}`,
  };
}

/** The one class that the search keeps to, if it does. */
export function classOf({ picks, filter }: SearchState): string | undefined {
  const onClass = filter.criteria.find(
    ({ name, operator, values }) => name === 'classid' && operator === 'EQUALS_TO' && values.length === 1,
  );
  return picks.get('classid') ?? (filter.type === 'AndClause' ? onClass?.values[0] : undefined);
}

/** With one class, its first tags take the place of the class's column. */
export function defaultColumns(model: Model, category: Category, classId: string | undefined): string[] {
  const own = category === 'TASK' ? ['assignee', 'status'] : [];
  if (!classId) return ['name', 'classid', ...own, ...(own.length > 0 ? [] : ['owner']), 'lastUpdateDate'];
  const tags = [...model.tagReferences(classId).values()].filter(
    ({ tagName, technical }) => !technical && model.tagClasses.get(tagName)?.type !== 'TEXT',
  );
  return [
    'name',
    ...tags.slice(0, 4 - own.length).map(({ tagName }) => tagName),
    ...own,
    ...(tags.length < 4 ? ['lastUpdateDate'] : []),
  ];
}

/** The last word may still be half typed, so the words that start with it match too. */
function withUnfinishedWord(text: string): string {
  const isInPhrase = text.split('"').length % 2 === 0;
  return isInPhrase ? text : text.replace(/(?<=^|\s)[\p{L}\p{N}][^\s"*]+[\p{L}\p{N}]$/u, '$& OR $&*');
}

/** The part of a request that says what matches. */
export function selectionOf(
  state: SearchState,
  category: Category,
): { filterClauses: Clause[]; text?: string } {
  return { filterClauses: clausesOf(state, category), text: withUnfinishedWord(state.text) || undefined };
}

function clausesOf({ filter, picks }: SearchState, category: Category): Clause[] {
  const clauses = [
    allOf([...picks].map(([name, value]) => condition(name, 'EQUALS_TO', value))),
    completePart(filter),
  ].filter((clause) => conditionsOf(clause).length > 0);
  // Registrations have their own page.
  const anyClass =
    category === 'DOCUMENT' && !clauses.flatMap(conditionsOf).some(({ name }) => name === 'classid');
  return anyClass ? [...clauses, allOf([condition('classid', 'DIFFERENT', REGISTRATION_CLASS)])] : clauses;
}

/** A command for a POSIX shell. It names the token rather than holding it, so that it is safe to share. */
export function curlCommand(url: string, request: object): string {
  const quoted = (text: string): string => `'${text.replaceAll("'", `'\\''`)}'`;
  return `curl ${quoted(url)} \\\n  -H "token: $SEPAL_TOKEN" -H 'Content-Type: application/json' \\\n  -d ${quoted(JSON.stringify(request))}`;
}
