import { Injectable } from '@nestjs/common';
import {
  type Fact,
  factSchema,
  isCategory,
  type ObjectType,
  parseShape,
  type Reference,
  requireRole,
} from '#domain';
import { factsOfComponent, insertFact } from '../../engine/facts/facts.repository.js';
import type { Operation } from '../../engine/operations/operation.js';
import { RUN_LIMITS } from '../../engine/run-log/run-log.js';
import type { PageQuery } from '../../platform/http/dto.js';
import { loadOne, requirePermission } from './component-access.js';
import { findByIds } from './components.repository.js';
import { shownFacts } from './shown-facts.js';

@Injectable()
export class FactsService {
  async list(op: Operation, reference: Reference, { start, max }: PageQuery): Promise<Fact[]> {
    const { key, component } = await loadOne(op, reference);
    requirePermission(op, 'READ_HISTORY', component);
    return shownFacts(op, component, await factsOfComponent(op, reference, key, start, max));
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
