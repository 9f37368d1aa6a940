import { Any, Not } from 'typeorm';
import { visibilitySql } from '#search';
import type { Operation } from '../../engine/operations/operation.js';
import type { PageQuery } from '../../platform/http/dto.js';
import { notePartChanges, partTopic } from '../components/component-topics.js';
import type { StoredComponent } from '../components/components.repository.js';
import { FolderChildEntity } from './folder-child.entity.js';

const CHILDREN = `FROM folder_children AS link
  JOIN components AS child ON child.scope = link.scope AND child.key = link.child
  WHERE link.scope = $1 AND link.folder = $2`;
const COLUMNS = 'child.key, child.body AS component';

/** Those that the caller may see, in the order in which they were added. */
export async function visibleChildren(
  op: Operation,
  folder: string,
  page: PageQuery,
): Promise<{ found: number; children: StoredComponent[] }> {
  const values: unknown[] = [op.scope, folder];
  const visible = `${CHILDREN} AND ${visibilitySql(op.model, op.caller, 'child', (value) => `$${values.push(value)}`)}`;
  const children = await op.db.execute<StoredComponent>(
    `SELECT ${COLUMNS} ${visible} ORDER BY link.position OFFSET $${values.length + 1} LIMIT $${values.length + 2}`,
    [...values, page.start, page.max],
  );
  if (page.start === 0 && children.length < page.max) return { found: children.length, children };
  const [total] = await op.db.execute<{ found: number }>(`SELECT count(*)::int AS found ${visible}`, values);
  return { found: total?.found ?? 0, children };
}

export async function allChildren(op: Operation, folder: string): Promise<StoredComponent[]> {
  const read = await op.noteRead([partTopic('children', folder)]);
  if (read) read.found = true;
  return op.db.query(`SELECT ${COLUMNS} ${CHILDREN} ORDER BY link.position`, [op.scope, folder]);
}

export function binnedChildren(op: Operation, folder: string, most: number): Promise<StoredComponent[]> {
  return op.db.query(
    `SELECT ${COLUMNS} ${CHILDREN} AND child.status = 'DELETED' ORDER BY link.position LIMIT $3`,
    [op.scope, folder, most],
  );
}

/** Those of `keys` that are children of the folder. */
export async function childrenAmong(
  op: Operation,
  folder: string,
  keys: readonly string[],
): Promise<Set<string>> {
  const links = await op.db.table(FolderChildEntity).findBy({ scope: op.scope, folder, child: Any(keys) });
  return new Set(links.map(({ child }) => child));
}

/** The key of one of these folders that has a child, other than those `ignored`. */
export async function findNonEmpty(
  op: Operation,
  folders: readonly string[],
  ignored: readonly string[],
): Promise<string | undefined> {
  await op.noteRead(folders.map((folder) => partTopic('children', folder)));
  const where = { scope: op.scope, folder: Any(folders), child: Not(Any(ignored)) };
  return (await op.db.table(FolderChildEntity).findOneBy(where))?.folder;
}

/** The folder and every folder above it. */
export async function ancestry(op: Operation, folder: string): Promise<Set<string>> {
  const rows = await op.db.query<{ key: string }>(
    `WITH RECURSIVE above (key) AS (
       SELECT $2::bigint UNION SELECT folder FROM folder_children JOIN above ON child = key WHERE scope = $1
     ) SELECT key FROM above`,
    [op.scope, folder],
  );
  return new Set(rows.map(({ key }) => key));
}

export async function link(op: Operation, folder: string, children: readonly string[]): Promise<void> {
  notePartChanges(op, 'children', [folder]);
  await op.db.insertIfAbsent(
    FolderChildEntity,
    children.map((child) => ({ scope: op.scope, folder, child })),
  );
}

export async function unlink(op: Operation, folder: string, children: readonly string[]): Promise<void> {
  notePartChanges(op, 'children', [folder]);
  await op.db.table(FolderChildEntity).delete({ scope: op.scope, folder, child: Any(children) });
}
