import { Injectable } from '@nestjs/common';
import {
  type Answer,
  type Component,
  type ComponentInput,
  invalid,
  quote,
  quoteAll,
  referenceTo,
  suggestion,
} from '#domain';
import { wasDeleted } from '../../engine/facts/facts.repository.js';
import type { Operation } from '../../engine/operations/operation.js';
import type { OperationEvent } from '../../engine/pipeline/event.js';
import { isBinned, loadReferenced, requirePermission } from '../components/component-access.js';
import { type ComponentRule, ComponentRules } from '../components/component-rules.js';
import type { ComponentWrite } from '../components/component-write.js';
import { idTaken } from '../components/component-writer.js';
import type { StoredComponent } from '../components/components.repository.js';
import { attachedNotIn, slotsOf, validateAttachments, withCategories } from './attachments.js';
import { requireAssignee, requireAssignment } from './task-access.js';
import { answersOf } from './tasks.js';
import { keepWithheldAttachments } from './withheld-attachments.js';

/** What tasks add to every write: an assignee, participants, attachments and a workflow. */
@Injectable()
export class TaskRule implements ComponentRule {
  constructor(rules: ComponentRules) {
    rules.add(this, 'TASK');
  }

  async complete(
    op: Operation,
    input: ComponentInput,
    { action, old }: ComponentWrite,
  ): Promise<Partial<Component>> {
    const { classId } = input.data;
    const assignee = input.assignee === '' ? undefined : input.assignee;
    const involved = [
      ...(input.participants ?? old?.participants ?? []),
      assignee,
      action === 'ANSWER' ? op.user : undefined,
    ];
    const answer =
      old && action === 'ANSWER' && input.answer ? withoutParameters(op, old, input.answer) : old?.answer;
    const given = withCategories(op, classId, input.attachments ?? []);
    return {
      workflow: input.workflow?.length ? input.workflow : (old?.workflow ?? workflowOf(op, classId)),
      assignee,
      participants: [...new Set(involved.filter((id) => id !== undefined))],
      attachments:
        old && action === 'UPDATE' ? await keepWithheldAttachments(op, old, classId, given) : given,
      answer,
    };
  }

  async authorize(op: Operation, { action, old, object }: ComponentWrite): Promise<void> {
    const [added, removed] = [attachedNotIn(object, old), attachedNotIn(old, object)];
    for (const { component } of await loadReferenced(op, added)) requirePermission(op, 'ATTACH', component);
    if (!old || action !== 'UPDATE') return;

    if (!isBinned(old)) requireAssignee(op, old);
    if (object.assignee !== old.assignee) requireAssignment(op, old, object.assignee ?? '');
    if (added.length > 0) requirePermission(op, 'UPDATE_CONTENT', old);
    if (removed.length > 0) requirePermission(op, 'DELETE_CONTENT', old);
    const fixed = [...added, ...removed].find(
      ({ slot }) => slotsOf(op, old.data.classId).get(slot)?.readonly,
    );
    if (fixed)
      throw invalid(
        'F00416',
        `The attachment slot ${quote(fixed.slot)} is read-only. Send it back as it is.`,
        { field: 'attachments' },
      );
  }

  implied(_op: Operation, write: ComponentWrite): OperationEvent[] {
    const { action, old, object } = write;
    if (!old) return [];
    const events = (
      [
        ['DELETE_CONTENT', attachedNotIn(old, object)],
        ['ADD_CONTENT', attachedNotIn(object, old)],
      ] as const
    )
      .filter(([, children]) => children.length > 0)
      .map(([implied, children]) => write.event(implied, { children: children.map(referenceTo) }));
    const { assignee } = object;
    if (action === 'UPDATE' && assignee !== old.assignee)
      events.push(write.event('ASSIGN', { assignee: assignee ?? '' }));
    return events;
  }

  async validate(op: Operation, { old, object }: ComponentWrite): Promise<void> {
    if (!old && (await wasDeleted(op, 'TASK', object.id))) throw idTaken('TASK', object.id);
    if (object.workflow !== old?.workflow || object.data.classId !== old?.data.classId)
      validateWorkflow(op, object);
    await validateAttachments(op, object, old);
  }

  authorizeDelete(op: Operation, { component }: StoredComponent): void {
    if (!isBinned(component)) requireAssignee(op, component);
  }
}

/** What the task keeps of an answer: the rest is for handlers. */
function withoutParameters(op: Operation, task: Component, { id, type, tags }: Answer): Answer {
  const reasons = answersOf(op, task).find((offered) => offered.id === id)?.reasons ?? [];
  return { id, type, tags: tags?.filter(({ name }) => reasons.some(({ tagName }) => tagName === name)) };
}

/** A class may name its workflow before that exists. */
function workflowOf(op: Operation, classId: string): string | undefined {
  const named = op.model.lineage(classId).find(({ workflow }) => workflow)?.workflow;
  return named !== undefined && op.model.workflows.has(named) ? named : undefined;
}

function validateWorkflow(op: Operation, { workflow: id, data }: Component): void {
  if (id === undefined) return;
  const workflow = op.model.workflows.get(id);
  if (!workflow)
    throw invalid(
      'F00898',
      `There is no workflow ${quote(id)}.${suggestion(id, op.model.workflows.keys())}`,
      { field: 'workflow' },
    );

  const { startTaskClass, taskClasses = [] } = workflow;
  const belongs =
    data.classId === startTaskClass ||
    taskClasses.includes(data.classId) ||
    workflowOf(op, data.classId) === id;
  if (taskClasses.length > 0 && !belongs) {
    throw invalid(
      'F00000',
      `The class ${quote(data.classId)} is not a step of the workflow ${quote(id)}, which has ${quoteAll(taskClasses)}.`,
      { field: 'workflow' },
    );
  }
}
