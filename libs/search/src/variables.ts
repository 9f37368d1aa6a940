import { invalid, quote, tagValues, type Tag } from '#domain';
import { checkLimit, SEARCH_LIMITS } from './limits.js';
import { checkCriteriaSize } from './parse-request.js';
import { criteriaOf, type Criterion, type FilterClause, type SearchRequest } from './request.js';

export const USER_VARIABLE = '${user.id}';
// The group keeps the variables among the pieces of a split.
const VARIABLE = /(\$\{(?:user\.id|tags\.[\w.-]{1,255})\})/;

export interface Variables {
  userId: string;
  tags?: Tag[];
}

/** Replaces `${user.id}` and `${tags.X}` in the values of criteria. What they bring in stays text. */
export function resolveVariables(request: SearchRequest, variables: Variables): SearchRequest {
  const resolveClause = (clause: FilterClause): FilterClause => ({
    type: clause.type,
    criteria: clause.criteria.map((criterion) => resolveCriterion(criterion, variables)),
    clauses: clause.clauses.map(resolveClause),
  });
  const filterClauses = request.filterClauses.map(resolveClause);
  checkCriteriaSize(criteriaOf(filterClauses));
  return { ...request, filterClauses };
}

function resolveCriterion(criterion: Criterion, variables: Variables): Criterion {
  if (!criterion.values.some((value) => VARIABLE.test(value))) return criterion;
  const values: string[] = [];
  for (const value of criterion.values) {
    const expanded = expand(value, variables);
    if (criterion.operator === 'BETWEEN' && expanded.length > 1) {
      const reason = `The bound ${quote(value)} of ${quote(criterion.name)} has several values. Use a tag with one.`;
      throw invalid('F00027', reason, { field: criterion.name });
    }
    checkLimit(values.push(...expanded), SEARCH_LIMITS.values, 'values');
  }
  if (values.length >= (criterion.operator === 'BETWEEN' ? 2 : 1)) return { ...criterion, values };
  // Every component has an id, so this matches nothing, even where the criterion was a negation.
  return { name: 'id', operator: 'EMPTY', type: 'STRING', values: [] };
}

function expand(value: string, { userId, tags = [] }: Variables): string[] {
  let texts = [''];
  for (const [at, piece] of value.split(VARIABLE).entries()) {
    let choices = [piece];
    if (piece === USER_VARIABLE) choices = [userId];
    else if (at % 2 === 1) choices = tagValues({ tags }, piece.slice('${tags.'.length, -1)).filter(Boolean);
    checkLimit(texts.length * choices.length, SEARCH_LIMITS.values, 'values');
    texts = texts.flatMap((text) => choices.map((choice) => text + choice));
    checkLimit(texts[0]?.length ?? 0, SEARCH_LIMITS.valueLength, 'characters in a value');
  }
  return texts;
}
