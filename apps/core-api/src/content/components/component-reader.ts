import { Injectable } from '@nestjs/common';
import { type Category, type Component, mayOn, type Permission, PERMISSIONS, type Reference } from '#domain';
import type { Operation } from '../../engine/operations/operation.js';
import { Pipeline } from '../../engine/pipeline/pipeline.js';
import { loadOne, loadVisible } from './component-access.js';
import type { StoredComponent } from './components.repository.js';
import { rememberMasks } from './masks/remember-masks.js';
import { PastSubject, ReadSubject } from './read-subject.js';
import { shown } from './shown.js';

@Injectable()
export class ComponentReader {
  constructor(private readonly pipeline: Pipeline) {}

  async get(op: Operation, category: Category, ids: readonly string[]): Promise<Component[]> {
    return this.read(op, await loadVisible(op, category, ids));
  }

  /** Passes components that the caller may see through the READ handlers. */
  async read(op: Operation, stored: readonly StoredComponent[]): Promise<Component[]> {
    const subjects = stored.map((one) => new ReadSubject(one));
    return this.throughHandlers(op, subjects, subjects);
  }

  /** The same for states of one component. Only the one at its present `version` can be posted back. */
  async readPast(op: Operation, states: readonly StoredComponent[], version: number): Promise<Component[]> {
    const subjects = states.map((one) => new PastSubject(one));
    return this.throughHandlers(
      op,
      subjects,
      subjects.filter(({ stored }) => stored.data.version === version),
    );
  }

  async permissionsOn(op: Operation, reference: Reference): Promise<Permission[]> {
    const { component } = await loadOne(op, reference);
    return PERMISSIONS.filter((permission) => mayOn(op.model, op.caller, permission, component));
  }

  private async throughHandlers(
    op: Operation,
    subjects: ReadSubject[],
    present: ReadSubject[],
  ): Promise<Component[]> {
    await this.pipeline.run(
      op,
      subjects.map((subject) => ({ objectType: subject.object.category, action: 'READ', subject })),
    );
    await rememberMasks(op, present);
    return shown(
      op,
      subjects.map(({ object }) => object),
    );
  }
}
