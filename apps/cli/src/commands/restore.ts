import { resolve } from 'node:path';
import { readSettings } from '#core-api/platform/settings';
import { restore } from '#embedded-postgres';
import { StartupError } from '#runtime';
import { exitOnSignals } from '../signals.js';

export async function run(file: string, { force }: { force: boolean }): Promise<void> {
  exitOnSignals();
  const { databaseUrl, dataDir } = readSettings(process.env);
  if (databaseUrl !== undefined)
    throw new StartupError(
      'sepal restore fills the embedded database only, and SEPAL_DATABASE_URL is set. Unset it, or use pg_restore.',
    );

  const { createdAt, setAside } = await restore(resolve(file), dataDir, force);
  console.log(`Restored the backup of ${createdAt} into ${dataDir}.`);
  if (setAside !== undefined) console.log(`The earlier data is in ${setAside}; delete it when you are sure.`);
}
