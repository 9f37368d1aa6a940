import { Injectable } from '@nestjs/common';
import { clean, type Component, isRecord, type Json } from '#domain';
import type { Operation } from '../../engine/operations/operation.js';
import { mask } from '../../engine/run-log/masking.js';
import { Events } from '../events/events.js';
import { listenersOf } from '../events/listeners.js';

// A shorter secret may be in the data by chance, and the data must stay whole.
const SHORTEST_UNMISTAKABLE_SECRET = 12;

/** Fit for the queue, and for handlers that know nothing of the connector's secrets. */
function storable(value: Json, secrets: ReadonlySet<string>): Json {
  if (typeof value === 'string')
    return clean(value.length < SHORTEST_UNMISTAKABLE_SECRET ? value : mask(value, secrets));
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map((item) => storable(item, secrets));
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [clean(key), storable(item, secrets)]),
  );
}

/** Raises the event through which a method's response leaves. Its `params` are always an object. */
@Injectable()
export class ResultEvents {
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
    const secrets = [...op.transaction.secrets].filter(
      ({ length }) => length >= SHORTEST_UNMISTAKABLE_SECRET,
    );
    const value = storable(response, new Set(secrets));
    await this.events.raise(op, {
      name,
      params: isRecord(value) ? value : Array.isArray(value) ? { items: value } : { value },
      target: component && { id: component.id, category: component.category },
      unstored: component,
    });
  }
}
