import type { Operation } from '../operations/operation.js';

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

export async function storeSealedValue(op: Operation, id: string, sealed: string): Promise<void> {
  await op.db.query(
    'INSERT INTO environment_secrets VALUES ($1, $2, $3) ON CONFLICT (scope, id) DO UPDATE SET sealed = excluded.sealed',
    [op.scope, id, sealed],
  );
}

export function findSealedValues(op: Operation): Promise<{ id: string; sealed: string }[]> {
  return op.db.query('SELECT id, sealed FROM environment_secrets WHERE scope = $1', [op.scope]);
}

export async function deleteSealedValue(op: Operation, id: string): Promise<void> {
  await op.db.query('DELETE FROM environment_secrets WHERE scope = $1 AND id = $2', [op.scope, id]);
}
