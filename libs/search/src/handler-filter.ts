import {
  invalid,
  isCategory,
  normalize,
  quote,
  storedValue,
  type Action,
  type Model,
  type ObjectType,
} from '#domain';
import { checkTest, foldClauses, isNegation, isPattern } from './criteria.js';
import {
  ASSIGNEE,
  CLASS_ID,
  ID,
  resolveField,
  textsOf,
  valuesOf,
  WORKFLOW,
  type Field,
  type StoredField,
} from './fields.js';
import { every, some, valueMatcher, type Predicate } from './match.js';
import { criteriaOf, type Criterion, type SearchRequest } from './request.js';
import { USER_VARIABLE } from './variables.js';

export interface HandlerTarget {
  model: Model;
  objectType: ObjectType;
  action: Action;
}

export interface HandlerEvent {
  userId: string;
  /** A component, maybe not yet validated, or a definition. */
  object?: object;
  old?: object;
  answerId?: string;
  /** On ASSIGN, the new assignee. */
  assignee?: string;
  childClassIds?: string[];
  request?: SearchRequest;
}

type Reader = (event: HandlerEvent) => string[];

/** Compiles a registration's filter. Refuses what cannot apply to its target. The result never throws. */
export function compileHandlerFilter(request: SearchRequest, target: HandlerTarget): Predicate<HandlerEvent> {
  return foldClauses(request.filterClauses, (criterion) => compileCriterion(criterion, target), {
    all: every,
    any: some,
  });
}

/** A filter passes no event unless what `read` gives is among `values`. */
export interface Requirement {
  field: string;
  values: readonly string[];
  read: Reader;
}

/** Those of a filter that compiles: its tests of equality on text that no OR encloses. */
export function requirementsOf(request: SearchRequest, target: HandlerTarget): Requirement[] {
  if (target.action === 'SEARCH') return [];
  const leaf = (criterion: Criterion): Requirement[] => {
    const field = fieldOf(criterion.name, target);
    const isText = field.kind === 'text' || field.kind === 'identifier';
    if (criterion.operator !== 'EQUALS_TO' || field.source === 'content' || !isText) return [];
    const { values } = checkTest(field, criterion);
    if (values.some((value) => value.includes(USER_VARIABLE))) return [];
    const read = readerOf(field, target);
    return [{ field: `${field.source} ${field.name}`, values, read: (event) => read(event).map(normalize) }];
  };
  return foldClauses(request.filterClauses, leaf, { all: (parts) => parts.flat(), any: () => [] });
}

function compileCriterion(criterion: Criterion, target: HandlerTarget): Predicate<HandlerEvent> {
  const { model, action } = target;
  const { operator } = criterion;
  const field = fieldOf(criterion.name, target);
  const matcherFor = matcherOf(field, criterion);

  if (action === 'SEARCH') {
    const read = searchedValues(field, model);
    if (operator !== 'DIFFERENT')
      return (event) => read(event).some(matcherFor(event)) !== isNegation(operator);
    // Unlike in a search, one other value is enough.
    return (event) => read(event).length === 0 || !read(event).every(matcherFor(event));
  }
  if (field.source === 'content') {
    const reason = `A handler's filter cannot look at ${quote(criterion.name)}: text is indexed later. Test it in the script.`;
    throw invalid('F00031', reason, { field: criterion.name });
  }

  const read = readerOf(field, target);
  if (operator === 'EMPTY' && field.source === 'tag') {
    const declares = (classId: string): boolean => model.tagReferences(classId).has(field.name);
    return (event) => read(event).length === 0 && valuesOf(CLASS_ID, event.object).some(declares);
  }
  const negated = isNegation(operator);
  return (event) => read(event).some(matcherFor(event)) !== negated;
}

function fieldOf(name: string, { model, objectType }: HandlerTarget): Field {
  if (name === 'Id') return ID;
  if (isCategory(objectType)) return resolveField(model, objectType, name);
  const known = objectType === 'TASK_CLASS' ? [ID, WORKFLOW] : [ID];
  const field = known.find((candidate) => candidate.name === name.toLowerCase());
  if (field) return field;
  const reason = `A filter on ${objectType} cannot look at ${quote(name)}. Use ${known.map((other) => quote(other.name)).join(' or ')}.`;
  throw invalid('F00031', reason, { field: name });
}

/** Compiled once, unless a value names the calling user. */
function matcherOf(field: Field, criterion: Criterion): (event: HandlerEvent) => Predicate<string> {
  const test = checkTest(field, criterion);
  if (!test.values.some((value) => value.includes(USER_VARIABLE))) {
    const matcher = valueMatcher(test);
    return () => matcher;
  }
  return ({ userId }) => {
    const id = isPattern(test.test) ? userId : userId.normalize('NFC');
    return valueMatcher({
      ...test,
      values: test.values.map((value) => value.replaceAll(USER_VARIABLE, () => id)),
    });
  };
}

/** `Id` and `assignee` change their meaning with the action. */
function readerOf(field: StoredField, { objectType, action }: HandlerTarget): Reader {
  if (field === ID) {
    if (action === 'ASSIGN') return ({ assignee }) => textsOf(assignee);
    if (action === 'ANSWER') return ({ answerId }) => textsOf(answerId);
    if (objectType === 'FOLDER' && (action === 'ADD_CONTENT' || action === 'DELETE_CONTENT')) {
      return ({ childClassIds }) => textsOf(childClassIds);
    }
  }
  if (field === ASSIGNEE && action === 'ASSIGN') return ({ old, object }) => valuesOf(field, old ?? object);
  if (field.source === 'tag' && field.type === 'CURRENCY') {
    // An amount is rounded when it is stored, and a filter must mean the same before and after.
    return ({ object }) => valuesOf(field, object).map((text) => storedValue('CURRENCY', text) ?? text);
  }
  return ({ object }) => valuesOf(field, object);
}

/** The values that the incoming request gives for a field, whatever their operator. */
function searchedValues(field: Field, model: Model): Reader {
  const lowerCase = field.name.toLowerCase();
  const names = ({ name }: Criterion): boolean =>
    name === field.name ||
    (field.source !== 'tag' &&
      !model.tagClasses.has(name) &&
      (name.toLowerCase() === lowerCase || (field === ASSIGNEE && name.toLowerCase() === 'assigned')));
  return ({ request }) =>
    criteriaOf(request?.filterClauses ?? [])
      .filter(names)
      .flatMap(({ values }) => values);
}
