import type { Component } from '#domain';
import type { Operation } from '../../engine/operations/operation.js';
import type { Subject } from '../../engine/pipeline/event.js';
import { findByKeys, type StoredComponent } from './components.repository.js';

/** A component that an operation is about and does not itself rewrite. Each handler sees what the last one stored. */
export class StoredSubject implements Subject {
  readonly id: string;
  readonly key: string;
  object: Component;

  constructor(
    { key, component }: StoredComponent,
    readonly old?: object,
  ) {
    this.id = component.id;
    this.key = key;
    this.object = component;
  }

  async refresh(op: Operation): Promise<void> {
    const [current] = await findByKeys(op, [this.key]);
    if (current && current.component.data.version !== this.object.data.version)
      this.object = current.component;
  }
}
