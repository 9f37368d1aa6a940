import {
  changesBetween,
  truncate,
  VALUE_SEPARATOR,
  type Action,
  type FieldChange,
  type ObjectType,
} from '#domain';
import { insertFacts, type NewFact } from '../facts/facts.repository.js';
import type { Operation } from '../operations/operation.js';
import { maskJson } from '../run-log/masking.js';
import { boundedChanges, RUN_LIMITS } from '../run-log/run-log.js';
import type { EventDetails, OperationEvent, Subject } from './event.js';

const READS: readonly Action[] = ['READ', 'SEARCH', 'GET_CONTENT'];
const FACT_VALUE_LENGTH = 2000;

/** A REST hook's credentials, and the handlers of a class, which not all of its readers may see. */
function isConfidential(objectType: ObjectType, field: string): boolean {
  return field === 'Authorization' || (field === 'handlers' && objectType.endsWith('_CLASS'));
}

/** Before anything is cut short, which would leave half a secret unrecognized. */
export function withoutSecrets<T>({ transaction: { secrets } }: Operation, value: T): T {
  return secrets.size > 0 ? maskJson(value, secrets) : value;
}

function changesOf(action: Action, { old, object }: Subject, details: EventDetails = {}): FieldChange[] {
  const listed = (name: string, values: readonly unknown[]): FieldChange[] => [
    { name, after: values.join(VALUE_SEPARATOR) },
  ];
  if (details.files)
    return listed(
      'files',
      details.files.map((file) => (file as { name?: string }).name),
    );
  if (details.children)
    return listed(
      'children',
      details.children.map(({ id }) => id),
    );
  if (details.versionLabel && action !== 'REVERT') return listed('versionLabel', [details.versionLabel]);

  const changes = old && action !== 'DELETE' ? changesBetween(old, object) : [];
  if (!details.answer) return changes;
  const reasons = (details.answer.tags ?? []).flatMap(({ name, value }) => listed(name, value));
  return [
    ...listed('answer', [details.answer.id]),
    ...reasons,
    ...changes.filter(({ name }) => name !== 'answer'),
  ];
}

/** Leaves a fact for each write, and notes it on the run that made it. */
export async function recordEvents(op: Operation, events: readonly OperationEvent[]): Promise<void> {
  const facts: NewFact[] = [];
  for (const { action, objectType, subject, details } of events) {
    if (!subject || READS.includes(action)) continue;
    const changes = changesOf(action, subject, details).map((change) =>
      isConfidential(objectType, change.name)
        ? { name: change.name, after: '***' }
        : withoutSecrets(op, change),
    );
    const updatedFields = changes.map(({ name, after = '' }) => ({
      name,
      value: truncate(after, FACT_VALUE_LENGTH),
    }));
    facts.push({
      objectType,
      objectId: subject.id,
      component: subject.key,
      action,
      technical: false,
      updatedFields,
    });

    const writes = op.run?.record.changes.writes;
    if (writes && writes.length < RUN_LIMITS.changes)
      writes.push({ action, objectType, id: subject.id, fields: boundedChanges(changes) });
  }
  if (op.run) op.transaction.handlerWrites += facts.length;
  await insertFacts(op, facts);
}
