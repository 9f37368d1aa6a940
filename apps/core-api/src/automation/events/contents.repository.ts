import type { Operation } from '../../engine/operations/operation.js';
import { AssetContentEntity } from './asset-content.entity.js';

export async function storeAssetContent(op: Operation, id: string, content: Buffer): Promise<void> {
  await op.db.table(AssetContentEntity).upsert({ scope: op.scope, id, content }, ['scope', 'id']);
}

export async function findAssetContent(op: Operation, id: string): Promise<Buffer | undefined> {
  return (await op.db.table(AssetContentEntity).findOneBy({ scope: op.scope, id }))?.content;
}

export async function deleteAssetContent(op: Operation, id: string): Promise<void> {
  await op.db.table(AssetContentEntity).delete({ scope: op.scope, id });
}
