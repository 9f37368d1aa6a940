import { Injectable } from '@nestjs/common';
import {
  mayOn,
  parseComponent,
  PERMISSIONS,
  type Category,
  type Component,
  type Permission,
  type Reference,
} from '#domain';
import type { Operation } from '../operations/operation.js';
import type { Subject } from '../pipeline/event.js';
import { Pipeline } from '../pipeline/pipeline.js';
import { loadOne, loadVisible, shown } from './component-access.js';
import { findByKeys, type StoredComponent } from './components.repository.js';

/** A component that is being read. A handler's edits to its name and tags shape the reply, and are not stored. */
class ReadSubject implements Subject {
  readonly id: string;
  readonly key: string;
  object: Component;

  constructor({ key, component }: StoredComponent) {
    this.id = component.id;
    this.key = key;
    this.object = component;
  }

  revise(_op: Operation, edited: object): void {
    const { name = '', tags } = parseComponent(edited);
    this.object = { ...this.object, name, tags };
  }

  async refresh(op: Operation): Promise<void> {
    const [current] = await findByKeys(op, [this.key]);
    if (current && current.component.data.version !== this.object.data.version)
      this.object = current.component;
  }
}

@Injectable()
export class ComponentReader {
  constructor(private readonly pipeline: Pipeline) {}

  async get(op: Operation, category: Category, ids: readonly string[]): Promise<Component[]> {
    return this.read(op, await loadVisible(op, category, ids));
  }

  /** Passes components that the caller may see through the READ handlers. */
  async read(op: Operation, stored: readonly StoredComponent[]): Promise<Component[]> {
    const subjects = stored.map((one) => new ReadSubject(one));
    await this.pipeline.run(
      op,
      subjects.map((subject) => ({ objectType: subject.object.category, action: 'READ', subject })),
    );
    return subjects.map(({ object }) => shown(op, object));
  }

  async permissionsOn(op: Operation, reference: Reference): Promise<Permission[]> {
    const { component } = await loadOne(op, reference);
    return PERMISSIONS.filter((permission) => mayOn(op.model, op.caller, permission, component));
  }
}
