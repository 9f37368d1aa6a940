import { type Component, mergeComponents, parseComponent } from '#domain';
import type { Operation } from '../../engine/operations/operation.js';
import { findByKeys } from './components.repository.js';
import { StoredSubject } from './stored-subject.js';

/** A component that is being read. A handler's edits to its name and tags shape the reply, and are not stored. */
export class ReadSubject extends StoredSubject {
  /** Without those edits. */
  stored: Component = this.object;

  revise(_op: Operation, edited: object): void {
    const { name = '', tags } = parseComponent(edited);
    this.object = { ...this.object, name, tags };
  }

  /** One handler's write does not lift another's mask. */
  override async refresh(op: Operation): Promise<void> {
    const [current] = await findByKeys(op, [this.key]);
    if (!current || current.component.data.version === this.stored.data.version) return;
    const { name, tags } = mergeComponents(this.stored, current.component, this.object);
    this.stored = current.component;
    this.object = { ...current.component, name, tags };
  }
}

/** An earlier state stays what it was, whatever handlers write. */
export class PastSubject extends ReadSubject {
  override noteRead(): Promise<void> {
    return Promise.resolve();
  }

  override refresh(): Promise<void> {
    return Promise.resolve();
  }
}
