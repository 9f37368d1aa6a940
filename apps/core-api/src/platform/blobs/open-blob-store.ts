import { join } from 'node:path';
import type { SettingValues } from '../settings.js';
import type { BlobStore } from './blob-store.js';
import { DiskBlobStore } from './disk-blob-store.js';

export async function openBlobStore(settings: SettingValues): Promise<BlobStore> {
  if (settings.s3Bucket === undefined) return DiskBlobStore.open(join(settings.dataDir, 'files'));
  // The SDK's notice about its own future releases is nothing that an operator can act on.
  process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= 'true';
  // The SDK is slow to load, and most servers never need it.
  const { S3BlobStore } = await import('./s3-blob-store.js');
  return S3BlobStore.open(settings.s3Bucket, settings);
}
