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
import type { Operation } from '../../engine/operations/operation.js';
import { Pipeline } from '../../engine/pipeline/pipeline.js';
import { loadOne, loadVisible, shown } from './component-access.js';
import type { StoredComponent } from './components.repository.js';
import { StoredSubject } from './stored-subject.js';

/** A component that is being read. A handler's edits to its name and tags shape the reply, and are not stored. */
class ReadSubject extends StoredSubject {
  revise(_op: Operation, edited: object): void {
    const { name = '', tags } = parseComponent(edited);
    this.object = { ...this.object, name, tags };
  }
}

/** An earlier state stays what it was, whatever handlers write. */
class PastSubject extends ReadSubject {
  override noteRead(): Promise<void> {
    return Promise.resolve();
  }

  override refresh(): Promise<void> {
    return Promise.resolve();
  }
}

@Injectable()
export class ComponentReader {
  constructor(private readonly pipeline: Pipeline) {}

  async get(op: Operation, category: Category, ids: readonly string[]): Promise<Component[]> {
    return this.read(op, await loadVisible(op, category, ids));
  }

  /** Passes components that the caller may see through the READ handlers. */
  async read(op: Operation, stored: readonly StoredComponent[], { past = false } = {}): Promise<Component[]> {
    const subjects = stored.map((one) => (past ? new PastSubject(one) : new ReadSubject(one)));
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
