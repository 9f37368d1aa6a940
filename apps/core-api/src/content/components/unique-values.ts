import {
  type Component,
  type ComponentClass,
  conflict,
  type Model,
  nounOf,
  quote,
  type SepalError,
  type TagClass,
  tagsDenied,
  tagValues,
  valueKey,
} from '#domain';
import { holdersQuery, SEARCH_LIMITS } from '#search';
import type { Operation } from '../../engine/operations/operation.js';
import { describe, isBinned, isVisible } from './component-access.js';
import type { ComponentWrite } from './component-write.js';
import { findByIds } from './components.repository.js';
import { runNotedSearch } from './noted-search.js';

export const DUPLICATE_CODE = 'F00041';

export const isDuplicate = ({ code, status }: SepalError): boolean =>
  code === DUPLICATE_CODE && status === 409;

/** A tag whose values the components of a class and of its subclasses do not share. */
interface Uniqueness {
  tagClass: TagClass;
  owner: string;
}

/** Refuses a write that gives a component a unique value that another has. Values that it keeps are not judged. */
export async function requireUniqueValues(op: Operation, writes: readonly ComponentWrite[]): Promise<void> {
  const all = new Map<string, Uniqueness>();
  for (const { object } of writes) {
    for (const [tag, owner] of op.model.uniqueTags(object.data.classId)) {
      const tagClass = op.model.tagClasses.get(tag);
      if (tagClass) all.set(`${owner} ${tag}`, { tagClass, owner });
    }
  }
  for (const uniqueness of all.values()) await requireUnique(op, uniqueness, writes);
}

/** The values that a component keeps from others, by their keys. In the recovery bin it keeps none. */
function valuesHeld(
  model: Model,
  { tagClass, owner }: Uniqueness,
  component?: Component,
): Map<string, string> {
  const { id, type } = tagClass;
  const counts =
    component && !isBinned(component) && model.uniqueTags(component.data.classId).get(id) === owner;
  return new Map(counts ? tagValues(component, id).map((value) => [valueKey(type, value), value]) : []);
}

async function requireUnique(
  op: Operation,
  uniqueness: Uniqueness,
  writes: readonly ComponentWrite[],
): Promise<void> {
  const held = (component?: Component): Map<string, string> => valuesHeld(op.model, uniqueness, component);
  const steps = writes.map(({ old, object }) => {
    const [was, is] = [held(old), held(object)];
    const taken = [...is].filter(([key]) => !was.has(key));
    return { object, taken, freed: [...was.keys()].filter((key) => !is.has(key)) };
  });
  const wanted = new Map(steps.flatMap(({ taken }) => taken));
  if (wanted.size === 0) return;

  // With one more than the batch, either all are listed or one that the batch does not change is.
  const stored = await findHolders(op, uniqueness, [...wanted.values()], writes.length + 1);
  const holders = new Map([...wanted.keys()].map((key) => [key, new Map<string, Component>()]));
  for (const component of stored)
    for (const key of held(component).keys()) holders.get(key)?.set(component.id, component);

  // In order, as if each item had been sent alone.
  for (const { object, taken, freed } of steps) {
    for (const key of freed) holders.get(key)?.delete(object.id);
    for (const [key, value] of taken) {
      // A creation under a taken id is refused as that.
      const other = [...(holders.get(key)?.values() ?? [])].find(({ id }) => id !== object.id);
      if (other) throw duplicate(op, uniqueness, object, value, other, stored.includes(other));
      holders.get(key)?.set(object.id, object);
    }
  }
}

async function findHolders(
  op: Operation,
  { tagClass, owner }: Uniqueness,
  values: string[],
  max: number,
): Promise<Component[]> {
  const { category } = op.model.classes.get(owner) as ComponentClass;
  const classIds = op.model.family(owner);
  const ids = new Set<string>();
  for (let from = 0; from < values.length; from += SEARCH_LIMITS.values) {
    const some = values.slice(from, from + SEARCH_LIMITS.values);
    const query = holdersQuery({ category, classIds, tagClass, values: some, max });
    for (const { id } of (await runNotedSearch(op, query, { always: true })).results) ids.add(id);
  }
  return ids.size === 0 ? [] : (await findByIds(op, category, [...ids])).map(({ component }) => component);
}

function duplicate(
  op: Operation,
  { tagClass: { id: tag }, owner }: Uniqueness,
  component: Component,
  value: string,
  other: Component,
  isStored: boolean,
): SepalError {
  const mayRead = ({ data }: Component): boolean =>
    !tagsDenied(op.model, op.caller, data.classId, 'READ').includes(tag);
  // A handler reads everything, and its error goes to a user who may not.
  const named = !op.run && isVisible(op, other) && mayRead(other) && mayRead(component);
  const stranger = `another ${nounOf(other.category)}`;
  const holder = isStored ? (named ? describe(other) : stranger) : 'an earlier item of the batch';
  return conflict(
    DUPLICATE_CODE,
    `The tag ${quote(tag)} is unique in the class ${quote(owner)}, and ${holder} already has ${mayRead(component) ? quote(value) : 'that value'}. Give another value.`,
    { field: tag },
  );
}
