import type { EventInput, EventSelector, RaisedEvent } from '../protocol.js';
import { host, parse, stringify } from './bridge.js';
import { defineGetters, isAbsent, type AnyBean } from './domain/bean.js';
import { asComponent, Component, referenceOf } from './domain/components.js';
import { idText } from './domain/id.js';
import { wrongArgument } from './exceptions.js';

/** A script's `event`. */
export class ScriptEvent {
  readonly name: string;
  readonly target: AnyBean | null;
  /** What it first happened to: the target, unless it was raised again on another. */
  readonly object: AnyBean | null;
  readonly params: Record<string, unknown>;

  constructor({ name, object, params = {} }: EventInput, target: AnyBean | null) {
    this.name = name;
    this.target = target;
    this.object = object ? asComponent(object) : target;
    this.params = params;
  }
}

defineGetters(ScriptEvent.prototype, ['name', 'target', 'object', 'params']);

/** The globals that every run has, as against those that this run made. */
let permanentGlobals: string[] = [];

export function notePermanentGlobals(): void {
  permanentGlobals = Object.getOwnPropertyNames(globalThis);
}

function eventOf(event: unknown, target: unknown, params: unknown): RaisedEvent {
  const again = event instanceof ScriptEvent ? event : undefined;
  if (!again && typeof event !== 'string') throw wrongArgument("an event's name, or context.event", event);
  if (!isAbsent(params) && (typeof params !== 'object' || Array.isArray(params)))
    throw wrongArgument('an object of parameters', params);
  const to = target ?? (again?.target instanceof Component ? again.target : undefined);
  const given: unknown = params instanceof Map ? Object.fromEntries(params) : params;
  return {
    name: again?.name ?? String(event),
    target: isAbsent(to) ? undefined : referenceOf(to),
    unstored: to instanceof Component ? to : undefined,
    object: again?.object instanceof Component && again.object !== to ? again.object : undefined,
    params: stringify({ ...again?.params, ...(parse(stringify(given ?? {})) as object) }),
  };
}

function selectorOf(event: unknown): EventSelector {
  if (typeof event === 'string') return event;
  const { cls, operation } = (event ?? {}) as { cls?: unknown; operation?: unknown };
  if (isAbsent(cls) || isAbsent(operation))
    throw wrongArgument("an event's name, or {cls, operation}", event);
  return { cls: idText(cls), operation: idText(operation) };
}

/** A script's `api.events`. */
export const events = {
  raise(event: unknown, target?: unknown, params?: unknown): void {
    host('raiseEvent', eventOf(event, target, params));
  },

  schedule(event: unknown, when: unknown, target?: unknown, params?: unknown): string {
    const time = String(when instanceof Date ? when.getTime() : when);
    return host('scheduleEvent', eventOf(event, target, params), time);
  },

  unschedule: (id: unknown): boolean => host('unscheduleEvent', String(id)),

  handle(name: unknown, event: unknown, handler: unknown, options?: { mode?: unknown }): void {
    if (typeof handler !== 'function') throw wrongArgument('a function', handler);
    const text = Function.prototype.toString.call(handler);
    const mode = isAbsent(options?.mode) ? undefined : idText(options.mode);
    host('handleEvent', idText(name), selectorOf(event), { text, globals: permanentGlobals, mode });
  },

  handlers: (event?: unknown): object[] =>
    host('getEventHandlers', isAbsent(event) ? null : selectorOf(event)),

  unhandle: (name: unknown): boolean => host('unhandleEvent', idText(name)),
};
