import { isDeepStrictEqual } from 'node:util';
import {
  brokenConstraints,
  type ComponentClass,
  type Constraint,
  type Constraints,
  CONSTRAINTS,
  constraintsIn,
  describeConstraint,
  LIMITS,
  type Model,
  nounOf,
  quote,
  quoteAll,
  storedValue,
  type TagClass,
  tagsDenied,
  tagValues,
  valueKey,
  type Violation,
} from '#domain';
import { exactKey } from '#search';
import type { ScopeConfig } from '../../engine/configuration/scope-config.js';
import type { Operation } from '../../engine/operations/operation.js';
import { isBinned, isVisible } from '../components/component-access.js';
import { componentsWithTag } from '../components/components.repository.js';

/** What is looked for in one tag of one class. */
interface Check {
  constraints: Constraints;
  keys: Constraint[];
}

/** Those in force on a tag of a class. With `before`, only those that are new since. */
function checkOf(model: Model, classId: string, tag: string, before?: Model): Check {
  const constraints = constraintsIn(model, classId, tag);
  const stateIn = (at: Model, key: Constraint): unknown[] => [
    at.tagClasses.get(tag)?.type,
    key === 'unique' ? at.uniqueTags(classId).get(tag) : constraintsIn(at, classId, tag)[key],
  ];
  const keys = CONSTRAINTS.filter(
    (key) => constraints[key] !== undefined && constraints[key] !== false,
  ).filter(
    (key) =>
      !before ||
      (before.classes.has(classId) && !isDeepStrictEqual(stateIn(model, key), stateIn(before, key))),
  );
  return { constraints, keys };
}

/**
 * The stored components of some classes that break a constraint, or with `before` a constraint that is new since.
 * Only what the caller may read is looked at: else trying out bounds would spell out a hidden value.
 */
export async function findViolations(
  op: Operation,
  classIds: readonly string[],
  before?: Model,
): Promise<Violation[]> {
  const checks = new Map<string, Map<string, Check>>();
  for (const classId of classIds) {
    for (const tag of op.model.tagReferences(classId).keys()) {
      const check = checkOf(op.model, classId, tag, before);
      if (check.keys.length > 0)
        checks.set(tag, (checks.get(tag) ?? new Map<string, Check>()).set(classId, check));
    }
  }
  const violations: Violation[] = [];
  for (const [tag, byClass] of checks) {
    const tagClass = op.model.tagClasses.get(tag);
    if (tagClass) violations.push(...(await violationsOfTag(op, tagClass, byClass)));
  }
  return violations;
}

async function violationsOfTag(
  op: Operation,
  { id: tag, type }: TagClass,
  checks: ReadonlyMap<string, Check>,
): Promise<Violation[]> {
  const { model, caller } = op;
  const found = new Map<string, { classId: string; constraint: Constraint; ids: Set<string> }>();
  const note = (classId: string, constraint: Constraint, id: string): void => {
    const name = `${classId} ${constraint}`;
    const entry = found.get(name) ?? { classId, constraint, ids: new Set<string>() };
    found.set(name, entry);
    entry.ids.add(id);
  };
  const owners = new Set(
    [...checks].map(([classId, { keys }]) => keys.includes('unique') && model.uniqueTags(classId).get(tag)),
  );
  const firstHolders = new Map<string, string>();

  for await (const page of componentsWithTag(op, tag)) {
    for (const { component } of page) {
      const { id, data } = component;
      if (isBinned(component) || !isVisible(op, component)) continue;
      if (tagsDenied(model, caller, data.classId, 'READ').includes(tag)) continue;
      const check = checks.get(data.classId);
      const owner = model.uniqueTags(data.classId).get(tag);
      for (const value of tagValues(component, tag)) {
        if (check && storedValue(type, value) !== undefined) {
          for (const key of brokenConstraints(type, check.constraints, value))
            if (check.keys.includes(key)) note(data.classId, key, id);
        }
        if (owner === undefined || !owners.has(owner)) continue;
        const key = `${owner} ${exactKey(valueKey(type, value))}`;
        const first = firstHolders.get(key) ?? id;
        firstHolders.set(key, first);
        if (first !== id) for (const holder of [first, id]) note(owner, 'unique', holder);
      }
    }
  }

  return [...found.values()].map(({ classId, constraint, ids }) => {
    const demand = describeConstraint(type, constraintsIn(model, classId, tag), constraint);
    const noun = nounOf((model.classes.get(classId) as ComponentClass).category);
    const breakers = ids.size === 1 ? `1 stored ${noun} breaks` : `${ids.size} stored ${noun}s break`;
    return {
      classId,
      tag,
      constraint,
      count: ids.size,
      ids: [...ids].slice(0, LIMITS.idsPerViolation),
      message: `The tag ${quote(tag)} must be ${demand} in the class ${quote(classId)}. ${breakers} that: ${quoteAll(ids, 5)}.`,
    };
  });
}

/** Saved classes, each with what breaks its new constraints, in it or in its subclasses. */
export async function withViolations(
  op: Operation,
  saved: ComponentClass[],
  before: ScopeConfig,
): Promise<ComponentClass[]> {
  const annotated: ComponentClass[] = [];
  for (const definition of saved) {
    const constraintViolations = await findViolations(op, op.model.family(definition.id), before.model);
    annotated.push(constraintViolations.length > 0 ? { ...definition, constraintViolations } : definition);
  }
  return annotated;
}
