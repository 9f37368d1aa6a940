import { Injectable } from '@nestjs/common';
import { clean, isRecord, type Component, type Json } from '#domain';
import { Events } from '../events/events.js';
import { listenersOf } from '../events/listeners.js';
import type { Operation } from '../operations/operation.js';

function storable(value: Json): Json {
  if (typeof value === 'string') return clean(value);
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(storable);
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [clean(key), storable(item)]));
}

/** Raises the event through which a method's response leaves. Its `params` are always an object. */
@Injectable()
export class Exits {
  constructor(private readonly events: Events) {}

  async raise(
    op: Operation,
    connector: string,
    method: string,
    { exit, response }: { exit: boolean; response: Json },
    component?: Component,
  ): Promise<void> {
    const name = `${connector}.${method}.${String(exit)}`;
    // A response may be larger than an event can be. That matters only if somebody listens.
    if (op.config.view(listenersOf).of(name, component?.data.classId).length === 0) return;
    const value = storable(response);
    await this.events.raise(op, {
      name,
      params: isRecord(value) ? value : Array.isArray(value) ? { items: value } : { value },
      target: component && { id: component.id, category: component.category },
      unstored: component,
    });
  }
}
