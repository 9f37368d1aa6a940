import type { ClassHandler, EventHandler } from '#domain';
import { CLASSES, type ScopeConfig } from '../../engine/configuration/scope-config.js';
import { classHandlerId } from './class-handlers.js';
import { EVENT_HANDLERS } from './collections.js';
import { canonicalName, operationNamed } from './event-names.js';

/** An event handler, or a handler of a class. */
export interface Listener extends EventHandler {
  /** The class that declares it. `this` is then the target. */
  classId?: string;
  /** Its name in that class. */
  name?: string;
}

export function listenerOf(classId: string, handler: ClassHandler): Listener {
  return { ...handler, id: classHandlerId(classId, handler), classId };
}

/** A scope's listeners in firing order: those of classes, then event handlers by order and id. */
export class Listeners {
  readonly all: readonly Listener[];
  private readonly heard = new Map<Listener, Set<string>>();
  /** Those of each operation of each class, since every request asks. */
  private readonly ofOperations = new Map<string, readonly Listener[]>();

  constructor(private readonly config: ScopeConfig) {
    this.all = [
      ...config.all(CLASSES).flatMap(({ id, handlers = [] }) => handlers.map((one) => listenerOf(id, one))),
      ...config.all(EVENT_HANDLERS).sort((a, b) => (a.order ?? 0) - (b.order ?? 0)),
    ];
    for (const listener of this.all) {
      const events = listener.enabled === false ? [] : (listener.events ?? []);
      this.heard.set(listener, new Set(events.map((name) => canonicalName(config.model, name))));
    }
  }

  find(id: string, classId?: string): Listener | undefined {
    return this.all.find((listener) => listener.id === id && listener.classId === classId);
  }

  ofOperation(name: string, classId: string): readonly Listener[] {
    let listeners = this.ofOperations.get(name);
    if (!listeners) this.ofOperations.set(name, (listeners = this.of(name, classId)));
    return listeners;
  }

  /** Those that hear an event, given its canonical name and its target's class. */
  of(name: string, targetClass?: string): readonly Listener[] {
    const { model } = this.config;
    const hears = (listener: Listener, names: string[]): boolean =>
      names.some((candidate) => this.heard.get(listener)?.has(candidate));
    const operation = operationNamed(model, name);
    const received = operation ? [name, operation.action] : [name];
    const line = model.lineage(targetClass ?? '').map(({ id }) => id);

    // A class's handler replaces the inherited one of its name, in that one's place.
    const inherited = line.toReversed().flatMap((id) => this.all.filter(({ classId }) => classId === id));
    const ofClasses = [...new Map(inherited.map((listener) => [listener.name, listener])).values()];

    // An operation that is raised again is one of its new target's class, and no longer of the first.
    const names = line.flatMap((id) => received.map((event) => `${id}.${event}`));
    if (!operation || targetClass === undefined) names.push(name);
    return [
      ...ofClasses.filter((listener) => hears(listener, received)),
      ...this.all.filter((listener) => listener.classId === undefined && hears(listener, names)),
    ];
  }
}

/** A view of a ScopeConfig. */
export const listenersOf = (config: ScopeConfig): Listeners => new Listeners(config);
