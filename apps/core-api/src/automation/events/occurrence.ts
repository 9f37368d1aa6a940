import {
  EVENT_LIMITS,
  parseComponent,
  quote,
  sanitize,
  tooLarge,
  type Component,
  type NewEvent,
  type Reference,
} from '#domain';
import { loadOne } from '../../content/components/component-access.js';
import { findByIds, findByKeys } from '../../content/components/components.repository.js';
import { StoredSubject } from '../../content/components/stored-subject.js';
import type { Operation } from '../../engine/operations/operation.js';
import type { OperationEvent, Subject } from '../../engine/pipeline/event.js';
import { canonicalName } from './event-names.js';

/** An event as a caller or a script gives it. */
export interface GivenEvent extends NewEvent {
  /** The target as a script has it: in BEFORE/CREATE it is not stored yet, and after a DELETE no longer. */
  unstored?: object;
  /** What it first happened to, if it is being raised again. */
  object?: object;
}

/** An event that is being delivered. Its subject is its target. */
export interface Occurrence extends Partial<Omit<OperationEvent, 'search' | 'childClassIds'>> {
  name: string;
  params?: Record<string, unknown>;
  firstObject?: object;
}

/** As it waits in the queue. `object` is the target's last state, for when it is gone by then. */
export interface QueuedOccurrence extends Omit<Occurrence, 'subject'> {
  target?: Reference;
  key?: string;
  object?: object;
  old?: object;
}

/** Puts back the params as they were sent, since parsing drops their nulls. */
export function withSentParams<T extends NewEvent>(parsed: T, sent: unknown): T {
  return { ...parsed, params: parsed.params && (sent as NewEvent).params };
}

export async function occurrenceOf(op: Operation, given: GivenEvent): Promise<Occurrence> {
  const { target, params, object: firstObject } = given;
  const name = canonicalName(op.model, given.name);
  // Only for what it refuses: a null in params is a value.
  sanitize(params, 'params');
  if (params && JSON.stringify(params).length > EVENT_LIMITS.paramsLength) {
    const reason = `The params of ${quote(name)} are over the limit of ${EVENT_LIMITS.paramsLength} characters of JSON. Store the data as a document, and pass its id.`;
    throw tooLarge('F00000', reason, { field: 'params' });
  }
  const subject = target && (await subjectOf(op, target, given.unstored));
  return { name, params, firstObject, subject, objectType: target?.category };
}

async function subjectOf(op: Operation, target: Reference, unstored?: object): Promise<Subject> {
  if (!unstored) return new StoredSubject(await loadOne(op, target));
  const [stored] = await findByIds(op, target.category, [target.id]);
  if (stored) return new StoredSubject(stored);
  return { id: target.id, object: { ...parseComponent(unstored, 'target'), ...target } };
}

export function queued({ subject, ...occurrence }: Occurrence): QueuedOccurrence {
  if (!subject) return occurrence;
  const { id, key, object, old } = subject;
  return { ...occurrence, target: { id, category: (object as Component).category }, key, object, old };
}

/** With its target as that is now. */
export async function resumed(op: Operation, waiting: QueuedOccurrence): Promise<Occurrence> {
  const { name, params, firstObject, action, objectType, details, target, key, object, old } = waiting;
  const occurrence = { name, params, firstObject, action, objectType, details };
  if (!target || !object) return occurrence;
  const [stored] = await (key === undefined
    ? findByIds(op, target.category, [target.id])
    : findByKeys(op, [key]));
  return { ...occurrence, subject: stored ? new StoredSubject(stored, old) : { id: target.id, object, old } };
}
