import { resolve } from 'node:path';
import { readSettings } from '#core-api/platform/settings';
import { backUp, dataFolder } from '#embedded-postgres';
import { StartupError } from '#runtime';
import { requireEmbeddedData } from '../database.js';
import { exitOnSignals } from '../signals.js';

export async function run(file: string, { force }: { force: boolean }): Promise<void> {
  exitOnSignals();
  const { databaseUrl, dataDir, s3Bucket, tokenKey } = readSettings(process.env);
  if (databaseUrl !== undefined)
    throw new StartupError(
      'sepal backup carries the embedded database only, and SEPAL_DATABASE_URL is set. Use pg_dump, then copy the files.',
    );
  requireEmbeddedData(dataDir);

  const archive = resolve(file);
  await backUp(dataFolder(dataDir), archive, force);
  console.log(`Backed up ${dataDir} to ${archive}. It holds secrets: keep it private.`);
  if (s3Bucket !== undefined) console.log(`The files in the S3 bucket ${s3Bucket} are not in it.`);
  if (tokenKey !== undefined) console.log('The key in SEPAL_TOKEN_KEY is not in it.');
}
