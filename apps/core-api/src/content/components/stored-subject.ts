import type { Component } from '#domain';
import type { Operation } from '../../engine/operations/operation.js';
import type { Subject } from '../../engine/pipeline/event.js';
import { referenceTopic } from './component-topics.js';
import { findByKeys, type StoredComponent } from './components.repository.js';

/** A component that an operation is about and does not itself rewrite. Each handler sees what the last one stored. */
export class StoredSubject implements Subject {
  readonly id: string;
  readonly key: string;
  object: Component;
  private isNoted = false;

  constructor(
    { key, component }: StoredComponent,
    readonly old?: object,
  ) {
    this.id = component.id;
    this.key = key;
    this.object = component;
  }

  /** It was loaded before the handler ran, so this sees that it is still current. */
  async noteRead(op: Operation): Promise<void> {
    const { isolation } = op.transaction;
    const topic = referenceTopic(this.object);
    if (this.isNoted || isolation.hasChanged(topic) || !(await op.noteRead([topic]))) return;
    this.isNoted = true;
    const [current] = await findByKeys(op, [this.key]);
    if (current?.component.data.version !== this.object.data.version) isolation.loseOn(topic);
  }

  async refresh(op: Operation): Promise<void> {
    const [current] = await findByKeys(op, [this.key]);
    if (current && current.component.data.version !== this.object.data.version)
      this.object = current.component;
  }
}
