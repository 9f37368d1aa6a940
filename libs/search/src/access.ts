import {
  conditionHolds,
  entriesGrant,
  isAdministrator,
  parseCondition,
  quote,
  refused,
  REGISTRATION_CLASS,
  type Acl,
  type Caller,
  type Model,
  type Permission,
} from '#domain';
import { ACL, CLASS_ID, type Field } from './fields.js';
import { allOf, anyOf, EVERYTHING, isAmong, not, NOTHING, type Filter } from './filter.js';

/** The components on which `mayOn` grants the permission. */
export function permittedFilter(model: Model, caller: Caller, permission: Permission): Filter {
  if (isAdministrator(caller)) return EVERYTHING;
  const grants = (acl?: Acl): boolean => entriesGrant(acl?.entries ?? [], caller, permission);
  const always: string[] = [];
  const sometimes: Filter[] = [];
  for (const acl of model.acls.values()) {
    let granted = grants(acl) ? EVERYTHING : NOTHING;
    if (acl.rules?.length) {
      // The first rule that holds decides, so each rule wraps those after it.
      granted = acl.rules.reduceRight((later, { conditions = [], aclId }) => {
        const holds = allOf(conditions.map((text) => conditionFilter(text, caller)));
        return grants(model.acls.get(aclId)) ? anyOf([holds, later]) : allOf([not(holds), later]);
      }, NOTHING);
    }
    if (granted === EVERYTHING) always.push(acl.id);
    else if (granted !== NOTHING) sometimes.push(allOf([isAmong(ACL, [acl.id]), granted]));
  }
  return anyOf([isAmong(ACL, always), ...sometimes]);
}

function conditionFilter(text: string, caller: Caller): Filter {
  const condition = parseCondition(text);
  if (condition.on === 'authority') {
    return conditionHolds(condition, { data: { classId: '' }, tags: [] }, caller.authorities)
      ? EVERYTHING
      : NOTHING;
  }
  const field: Field =
    condition.on === 'class'
      ? CLASS_ID
      : { source: 'tag', name: condition.tag, kind: 'identifier', multivalued: true };
  const equal = isAmong(field, [condition.value]);
  return condition.negated ? not(equal) : equal;
}

/** What the caller may see `among` the matches of a filter. In the recovery bin a role decides, in place of the ACLs. */
export function visibleFilter(
  model: Model,
  caller: Caller,
  inRecoveryBin: boolean,
  among = EVERYTHING,
): Filter {
  if (isAdministrator(caller)) return EVERYTHING;
  return allOf([
    inRecoveryBin ? EVERYTHING : permittedFilter(model, caller, 'READ'),
    admitsClass(among, REGISTRATION_CLASS) ? not(isAmong(CLASS_ID, [REGISTRATION_CLASS])) : EVERYTHING,
  ]);
}

/** Whether a component of this class could pass the filter, judging by `classid` alone. */
function admitsClass(filter: Filter, classId: string): boolean {
  if (filter.kind === 'and') return filter.filters.every((part) => admitsClass(part, classId));
  if (filter.kind === 'or') return filter.filters.some((part) => admitsClass(part, classId));
  const test = filter.kind === 'not' ? filter.filter : filter;
  if (test.kind !== 'test' || test.field !== CLASS_ID || test.test !== 'equals') return true;
  return test.values.includes(classId) === (test === filter);
}

/** Refuses a filter or a sort whose result would depend on a tag that the caller may not read. */
export function refuseHiddenTags(
  hidden: ReadonlyMap<string, string[]>,
  filter: Filter,
  sorted: Field[],
): void {
  const check = (field: Field, doing: string, enclosing: Filter[]): void => {
    const hiding = field.source === 'tag' ? hidden.get(field.name) : undefined;
    const open = hiding?.find((classId) => enclosing.every((part) => admitsClass(part, classId)));
    if (open === undefined) return;
    const reason = `You may not read the tag ${quote(field.name)} in class ${quote(open)}, so you cannot ${doing} on it. Restrict the search by classid to classes where you may.`;
    throw refused('F00328', reason, { field: field.name });
  };
  const visit = (part: Filter, enclosing: Filter[]): void => {
    if (part.kind === 'test') check(part.field, 'filter', enclosing);
    else if (part.kind === 'not') visit(part.filter, enclosing);
    else for (const inner of part.filters) visit(inner, [...enclosing, part]);
  };
  if (hidden.size === 0) return;
  visit(filter, []);
  for (const field of sorted) check(field, 'sort', [filter]);
}
