import { isDeepStrictEqual } from 'node:util';
import {
  type Answer,
  type Component,
  isAdministrator,
  mayOn,
  quote,
  refused,
  tagsDenied,
  tagValues,
} from '#domain';
import type { Operation } from '../../engine/operations/operation.js';
import { requirePermission } from '../components/component-access.js';

/** The assignee may be the caller's group or team. A task that nobody holds is open to whoever may take it. */
export function requireAssignee({ model, caller }: Operation, task: Component): void {
  const { assignee } = task;
  if (isAdministrator(caller)) return;
  if (assignee ? caller.authorities.includes(assignee) : mayOn(model, caller, 'APPROPRIATE', task)) return;
  const holder = assignee ? quote(assignee) : 'nobody';
  throw refused(
    'F00423',
    `The task ${quote(task.id)} is assigned to ${holder}, not to ${quote(caller.id)}. Have it assigned to you first.`,
  );
}

/** An empty assignee gives the task up. */
export function requireAssignment(op: Operation, task: Component, assignee: string): void {
  const current = task.assignee;
  if (assignee === op.user) {
    // Taking it from one's own group or team takes it from nobody in person.
    const heldByOther = current !== undefined && !op.caller.authorities.includes(current);
    requirePermission(op, heldByOther ? 'APPROPRIATE_ALREADY_ASSIGNED' : 'APPROPRIATE', task);
  } else if (assignee !== '' || current !== op.user) requirePermission(op, 'ASSIGN', task);
}

/** An answer's tags are kept, recorded and handed to handlers, so they take the rights that the task's own tags do. */
export function requireTagRights({ model, caller }: Operation, task: Component, { tags = [] }: Answer): void {
  const locked = tagsDenied(model, caller, task.data.classId, 'UPDATE');
  const hidden = tagsDenied(model, caller, task.data.classId, 'READ');
  for (const { name, value } of tags) {
    if (!locked.includes(name) || value.length === 0) continue;
    if (!hidden.includes(name) && isDeepStrictEqual(value, tagValues(task, name))) continue;
    throw refused(
      'F00308',
      `${quote(caller.id)} may not set the tag ${quote(name)}. Leave it out of the answer.`,
      { field: name },
    );
  }
}
