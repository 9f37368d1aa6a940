import {
  type ComponentClass,
  invalid,
  type Model,
  PROTECTABLE_FIELDS,
  type ProtectableField,
  quote,
  quoteAll,
  type SepalError,
  sortConstraints,
  type TagReference,
} from '#domain';
import type { Operation } from '../../engine/operations/operation.js';
import { isCheckPostponed } from './class-users.js';

interface ClassFault {
  classId: string;
  /** The same for as long as the key at fault keeps its value. */
  identity: string;
  error: SepalError;
}

function referenceFaults(
  model: Model,
  classId: string,
  reference: TagReference,
  answer?: string,
): ClassFault[] {
  const { tagName } = reference;
  const type = model.tagClasses.get(tagName)?.type;
  const faults = type ? sortConstraints(type, reference).faults : [];
  if (answer !== undefined && reference.unique === true)
    faults.push({
      key: 'unique',
      remedy: 'The reasons of answers are not compared with each other. Remove it.',
    });
  const place = answer === undefined ? 'tag' : 'reason';
  return faults.map(({ key, remedy }) => ({
    classId,
    identity: JSON.stringify([classId, answer, tagName, key, reference[key]]),
    error: invalid(
      'F00000',
      `The ${place} ${quote(tagName)} of the class ${quote(classId)} cannot have ${key} ${quote(reference[key])}. ${remedy}`,
      { field: `${answer === undefined ? 'tagReferences' : 'answers'}.${key}` },
    ),
  }));
}

function protectFaults({ id, protect = [] }: ComponentClass): ClassFault[] {
  const isField = (name: unknown): boolean => PROTECTABLE_FIELDS.includes(name as ProtectableField);
  if (Array.isArray(protect) && protect.every(isField)) return [];
  const reason = `The class ${quote(id)} cannot have protect ${quote(protect)}. Give a list of any of ${quoteAll(PROTECTABLE_FIELDS)}.`;
  return [
    {
      classId: id,
      identity: JSON.stringify([id, protect]),
      error: invalid('F00000', reason, { field: 'protect' }),
    },
  ];
}

function faultsIn(model: Model): ClassFault[] {
  return [...model.classes.values()].flatMap((definition) => {
    const { id, tagReferences = [], answers = [] } = definition;
    return [
      ...tagReferences.flatMap((reference) => referenceFaults(model, id, reference)),
      ...answers.flatMap(({ id: answer, reasons = [] }) =>
        reasons.flatMap((reference) => referenceFaults(model, id, reference, answer)),
      ),
      ...protectFaults(definition),
    ];
  });
}

/** Constraints that could not be enforced, other than those that were stored so. Those stay, and have no effect. */
export function newConstraintFaults(before: Model, after: Model): ClassFault[] {
  const faults = faultsIn(after);
  const known = new Set(faults.length > 0 ? faultsIn(before).map(({ identity }) => identity) : []);
  return faults.filter(({ identity }) => !known.has(identity));
}

/** A deploy asks at its end, since a tag's type and its constraints may have to change together. */
export function requireSoundConstraints(op: Operation, before: Model): void {
  const [fault] = isCheckPostponed(op) ? [] : newConstraintFaults(before, op.model);
  if (fault) throw fault.error;
}
