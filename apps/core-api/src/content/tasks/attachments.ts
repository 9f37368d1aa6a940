import {
  type Attachment,
  type ChildDefinition,
  type Component,
  firstRepeated,
  invalid,
  quote,
  quoteAll,
  type Reference,
  suggestion,
} from '#domain';
import { administratorFor, Operation } from '../../engine/operations/operation.js';
import { describe, loadReferenced } from '../components/component-access.js';
import type { StoredComponent } from '../components/components.repository.js';

// FlowerDocs' three states are now, later and optional. Only "NO" is a known spelling.
const OPTIONAL = new Set([undefined, false, 'NO']);
const LATER = new Set(['LATER', 'DEFERRED']);

export function slotsOf(op: Operation, classId: string): Map<string, ChildDefinition> {
  const slots = op.model
    .lineage(classId)
    .toReversed()
    .flatMap(({ children = [] }) => children);
  return new Map(slots.map((slot) => [slot.id, slot]));
}

type Attached = Reference & { slot: string };

function attachedTo(task: Component | undefined): Attached[] {
  return (task?.attachments ?? []).flatMap(({ id: slot, category = 'DOCUMENT', componentIds }) =>
    componentIds.map((id) => ({ slot, category, id })),
  );
}

/** What `task` has in a slot and `other` has not. */
export function attachedNotIn(task: Component | undefined, other: Component | undefined): Attached[] {
  const nameOf = ({ slot, category, id }: Attached): string => JSON.stringify([slot, category, id]);
  const known = new Set(attachedTo(other).map(nameOf));
  return attachedTo(task).filter((attached) => !known.has(nameOf(attached)));
}

/** An attachment takes its slot's category unless it names one. */
export function withCategories(
  op: Operation,
  classId: string,
  attachments: readonly Attachment[],
): Attachment[] {
  const slots = slotsOf(op, classId);
  return attachments.map((attachment) => ({
    ...attachment,
    category: attachment.category ?? slots.get(attachment.id)?.category ?? 'DOCUMENT',
  }));
}

/** The slots that a task should have filled: always, or by the time it is answered. */
function emptySlots(op: Operation, task: Component, due: 'always' | 'later'): string[] {
  return [...slotsOf(op, task.data.classId).values()]
    .filter(({ required }) => !OPTIONAL.has(required) && LATER.has(String(required)) === (due === 'later'))
    .map(({ id }) => id)
    .filter((id) => !attachedTo(task).some(({ slot }) => slot === id));
}

/** A slot that `old` lacked too became required after the task was stored. */
export function requireFilledSlots(
  op: Operation,
  task: Component,
  due: 'always' | 'later',
  old?: Component,
): void {
  const excused = old ? emptySlots(op, old, due) : [];
  const empty = emptySlots(op, task, due).find((id) => !excused.includes(id));
  if (empty !== undefined)
    throw invalid('F00413', `The task needs an attachment in the slot ${quote(empty)}.`, {
      field: 'attachments',
    });
}

export async function validateAttachments(
  op: Operation,
  task: Component,
  old: Component | undefined,
): Promise<void> {
  const slots = slotsOf(op, task.data.classId);
  const details = { field: 'attachments' };
  const repeated = firstRepeated((task.attachments ?? []).map(({ id }) => id));
  if (repeated)
    throw invalid(
      'F00417',
      `The slot ${quote(repeated)} is given twice. List its components together.`,
      details,
    );

  // What a task has gathered stays with it as it moves from class to class: only what is added is checked.
  const added = attachedNotIn(task, old);
  // The caller's own additions were authorized before. Those of a handler need no rights.
  const trusted = new Operation(op.transaction, administratorFor(op.user), op.cause);
  const components = await loadReferenced(trusted, added);
  for (const [at, { slot: slotId }] of added.entries()) {
    const slot = slots.get(slotId);
    if (!slot)
      throw invalid(
        'F00414',
        `The class ${quote(task.data.classId)} has no attachment slot ${quote(slotId)}.${suggestion(slotId, slots.keys())}`,
        details,
      );

    const { component } = components[at] as StoredComponent;
    const { category = component.category, classId = '*' } = slot;
    const classFits =
      classId === '*' || op.model.lineage(component.data.classId).some(({ id }) => id === classId);
    if (category !== component.category || !classFits) {
      throw invalid(
        'F00415',
        `The slot ${quote(slotId)} takes a ${category} of class ${quote(classId)}, and not ${describe(component)}, of class ${quote(component.data.classId)}.`,
        details,
      );
    }
    const held = attachedTo(task)
      .filter(({ slot: id }) => id === slotId)
      .map(({ id }) => id);
    if (held.length > 1 && !slot.multivalued)
      throw invalid(
        'F00417',
        `The slot ${quote(slotId)} takes one component, and has ${quoteAll(held, 3)}.`,
        details,
      );
  }
  requireFilledSlots(op, task, 'always', old);
}
