import { FileEntity } from '../../content/files/file.entity.js';
import { releaseFilesOfScope } from '../../content/files/files.repository.js';
import { ScopeEntity } from '../../engine/configuration/configuration.entities.js';
import type { Operation } from '../../engine/operations/operation.js';
import { ScopedEntity } from '../../platform/database/columns.js';

/** Empties every table that has a scope column, so that no feature's rows can be forgotten. Files go to the sweeper. */
export async function deleteScope(op: Operation, id: string): Promise<boolean> {
  await op.db.execute('SET LOCAL statement_timeout = 0');
  if (!(await op.db.table(ScopeEntity).delete({ id })).affected) return false;
  for (const { target } of op.db.table(ScopeEntity).manager.dataSource.entityMetadatas) {
    const entity = target as new () => ScopedEntity;
    if (entity.prototype instanceof ScopedEntity && target !== FileEntity)
      await op.db.table(entity).delete({ scope: id });
  }
  await releaseFilesOfScope(op, id);
  return true;
}
