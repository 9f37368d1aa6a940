import { Injectable } from '@nestjs/common';
import { ITEM_KINDS, writeProject, type Item, type WrittenProject } from '#projects';
import type { Operation } from '../../../engine/operations/operation.js';
import { baseObject, DEPLOYMENTS } from '../../deployments/deployments.js';
import { changedFields } from './plan.js';
import { Targets } from './targets.js';

/** Writes a scope's configuration as a project. */
@Injectable()
export class Exporter {
  constructor(private readonly targets: Targets) {}

  async export(op: Operation): Promise<WrittenProject> {
    const items: Item[] = [];
    for (const kind of ITEM_KINDS) {
      const target = this.targets.of[kind];
      const deployed = op.config.all(DEPLOYMENTS).flatMap((project) => project.items[kind] ?? []);
      for (const id of new Set([...target.ids(op), ...deployed])) {
        const body = target.read(op, id);
        const base = baseObject(kind, id);
        if (!body || (base && changedFields(base, body).length === 0)) continue;
        items.push({ kind, id, body: { ...body, ...(await target.content?.(op, id)) } });
      }
    }
    // The export of a scope's only project can take that project's place.
    const [only, other] = op.config.all(DEPLOYMENTS);
    return writeProject(only && !other ? only.id : op.scope, items);
  }
}
