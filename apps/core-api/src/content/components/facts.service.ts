import { Injectable } from '@nestjs/common';
import {
  type Fact,
  factSchema,
  isCategory,
  type ObjectType,
  parseShape,
  type Reference,
  requireRole,
  tagsDenied,
} from '#domain';
import { factsOfComponent, insertFact } from '../../engine/facts/facts.repository.js';
import type { Operation } from '../../engine/operations/operation.js';
import { RUN_LIMITS } from '../../engine/run-log/run-log.js';
import type { PageQuery } from '../../platform/http/dto.js';
import { loadOne, requirePermission } from './component-access.js';
import { findByIds } from './components.repository.js';

@Injectable()
export class FactsService {
  async list(op: Operation, reference: Reference, { start, max }: PageQuery): Promise<Fact[]> {
    const { key, component } = await loadOne(op, reference);
    requirePermission(op, 'READ_HISTORY', component);
    const facts = await factsOfComponent(op, reference, key, start, max);

    // Its history may hold the tags of classes that it has had.
    const pastClasses = op.model.classesOf(component.category).map(({ id }) => id);
    const hidden = new Set(pastClasses.flatMap((id) => tagsDenied(op.model, op.caller, id, 'READ')));
    const stillHidden = tagsDenied(op.model, op.caller, component.data.classId, 'READ');
    const declared = op.model.tagReferences(component.data.classId);
    const readable = (name: string): boolean =>
      declared.has(name) ? !stillHidden.includes(name) : !hidden.has(name);
    return facts.map((fact) => ({
      ...fact,
      updatedFields: fact.updatedFields.filter(({ name }) => readable(name)),
    }));
  }

  /** A business fact, as against those that the pipeline records. */
  async post(op: Operation, objectType: ObjectType, objectId: string, body: unknown): Promise<Fact> {
    requireRole(op.caller, ['ADMIN'], 'post facts', 'F00327');
    const fact = parseShape(factSchema, body, 'fact', { '': 'T02102' });
    const component = await this.keyOf(op, objectType, objectId);

    const writes = op.run?.record.changes.writes;
    if (writes && writes.length < RUN_LIMITS.changes) {
      writes.push({
        action: 'FACT',
        objectType,
        id: objectId,
        fields: [{ name: 'action', after: fact.action }],
      });
    }
    return insertFact(op, { ...fact, objectType, objectId, component });
  }

  /** A handler may write of a component that is about to be created, or has just been deleted. */
  private async keyOf(op: Operation, objectType: ObjectType, id: string): Promise<string | undefined> {
    if (!isCategory(objectType)) return undefined;
    if (!op.run) return (await loadOne(op, { category: objectType, id })).key;
    return (await findByIds(op, objectType, [id]))[0]?.key;
  }
}
