import { mkdtemp, rm } from 'node:fs/promises';
import type { Server } from 'node:http';
import { createRequire } from 'node:module';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

// s3rver ships no types.
const S3rver = createRequire(import.meta.url)('s3rver') as new (options: object) => {
  httpServer: Server;
  run(): Promise<AddressInfo>;
  close(): Promise<void>;
};

export interface LocalS3 {
  /** The settings that make Sepal keep its files here. */
  environment: Record<string, string>;
  /** Where the service keeps its objects. */
  directory: string;
  stop(): Promise<void>;
}

/** An S3-compatible service on a free loopback port, with one empty bucket. */
export async function startS3(): Promise<LocalS3> {
  const directory = await mkdtemp(join(tmpdir(), 'sepal-s3-'));
  const service = new S3rver({
    address: '127.0.0.1',
    port: 0,
    silent: true,
    directory,
    configureBuckets: [{ name: 'sepal' }],
  });
  const { port } = await service.run();
  return {
    environment: {
      SEPAL_S3_BUCKET: 'sepal',
      SEPAL_S3_ENDPOINT: `http://127.0.0.1:${port}`,
      SEPAL_S3_ACCESS_KEY: 'S3RVER',
      SEPAL_S3_SECRET_KEY: 'S3RVER',
    },
    directory,
    async stop() {
      const closed = service.close();
      service.httpServer.closeAllConnections();
      await closed;
      await rm(directory, { recursive: true, force: true });
    },
  };
}
