import type { Operation } from '../../engine/operations/operation.js';

export async function storeAssetContent(op: Operation, id: string, content: Buffer): Promise<void> {
  await op.db.query(
    'INSERT INTO asset_contents VALUES ($1, $2, $3) ON CONFLICT (scope, id) DO UPDATE SET content = excluded.content',
    [op.scope, id, content],
  );
}

export async function findAssetContent(op: Operation, id: string): Promise<Buffer | undefined> {
  const [row] = await op.db.query<{ content: Buffer }>(
    'SELECT content FROM asset_contents WHERE scope = $1 AND id = $2',
    [op.scope, id],
  );
  return row?.content;
}

export async function deleteAssetContent(op: Operation, id: string): Promise<void> {
  await op.db.query('DELETE FROM asset_contents WHERE scope = $1 AND id = $2', [op.scope, id]);
}
