import { isRegistration, type Component, type Phase } from '#domain';
import { compileHandlerFilter } from '#search';
import type { ScopeConfig } from '../configuration/scope-config.js';
import type { OperationEvent } from './event.js';
import { registrationsOf, type Registration } from './registration.js';

type FilterInput = Parameters<ReturnType<typeof compileHandlerFilter>>[0];

export interface CompiledHandler {
  registration: Registration;
  /** Absent when every event matches. */
  matches?: (input: FilterInput) => boolean;
}

export function filterInputOf(
  { subject, details, childClassIds, search }: OperationEvent,
  userId: string,
): FilterInput {
  return {
    userId,
    object: subject?.object,
    old: subject?.old,
    answerId: details?.answer?.id,
    assignee: details?.assignee,
    childClassIds,
    request: search?.request,
  };
}

export function compileHandler(config: ScopeConfig, registration: Registration): CompiledHandler {
  const { filter, objectType, action } = registration;
  return {
    registration,
    matches: filter && compileHandlerFilter(filter, { model: config.model, objectType, action }),
  };
}

const NONE: readonly CompiledHandler[] = [];

/** A scope's enabled handlers in firing order, with their filters compiled. */
export class HandlerIndex {
  private readonly byTrigger = new Map<string, CompiledHandler[]>();

  constructor(config: ScopeConfig) {
    for (const registration of config.view(registrationsOf)) {
      if (!registration.enabled) continue;
      const trigger = `${registration.phase} ${registration.action} ${registration.objectType}`;
      const handlers = this.byTrigger.get(trigger) ?? [];
      handlers.push(compileHandler(config, registration));
      this.byTrigger.set(trigger, handlers);
    }
  }

  for(phase: Phase, { action, objectType, subject }: OperationEvent): readonly CompiledHandler[] {
    // Nothing fires on a registration, so that a bad one can always be removed.
    if (objectType === 'DOCUMENT' && subject && isRegistration(subject.object as Component)) return NONE;
    return this.byTrigger.get(`${phase} ${action} ${objectType}`) ?? NONE;
  }

  /** The registrations of either phase whose filters an event passes. */
  matching(event: OperationEvent, userId: string): Registration[] {
    const input = filterInputOf(event, userId);
    return [...this.for('BEFORE', event), ...this.for('AFTER', event)].flatMap(({ registration, matches }) =>
      matches?.(input) === false ? [] : registration,
    );
  }
}

/** A view of a ScopeConfig. */
export const handlerIndexOf = (config: ScopeConfig): HandlerIndex => new HandlerIndex(config);
