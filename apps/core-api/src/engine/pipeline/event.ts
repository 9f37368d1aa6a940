import type { Action, ObjectType } from '#domain';
import type { OperationInput } from '#script-handlers';
import type { SearchRequest } from '#search';
import type { Operation, RunSubject } from '../operations/operation.js';

/** The component or definition that an operation is about. It changes as the operation goes on. */
export interface Subject extends RunSubject {
  readonly id: string;
  /** A component's key, once it is stored. */
  readonly key?: string;
  /** What is about to be stored; after the store, what was. */
  readonly object: object;
  readonly old?: object;
  /** Takes a handler's edit. Absent where edits mean nothing. */
  revise?(op: Operation, edited: object): Promise<void> | void;
  /** Catches up with what a handler wrote through a service. */
  refresh?(op: Operation): Promise<void>;
}

export type EventDetails = Pick<
  OperationInput,
  'answer' | 'assignee' | 'files' | 'children' | 'versionLabel'
>;

/** One action on one object: what handlers fire on, and what leaves a fact. */
export interface OperationEvent {
  objectType: ObjectType;
  action: Action;
  /** Absent for a search. */
  subject?: Subject;
  search?: { request: SearchRequest; response?: object };
  details?: EventDetails;
  /** The classes of `details.children`, which filters look at. */
  childClassIds?: string[];
}
