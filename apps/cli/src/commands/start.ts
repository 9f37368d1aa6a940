import { once } from 'node:events';
import { setFlagsFromString } from 'node:v8';
import { readSettings, type Settings } from '#core-api/platform/settings';
import { createDataFolder, keepSecret } from '#embedded-postgres';
import { logger } from '#runtime';
import { banner } from '../banner.js';
import { checkPort } from '../check-port.js';
import { openDatabase } from '../database.js';
import { exitSoon } from '../report-failure.js';
import { stopRequests } from '../signals.js';

export async function run({ demo, role }: { demo: boolean; role: Settings['role'] }): Promise<void> {
  // On a large machine V8 lets the heap grow to four times what is in use before it collects.
  setFlagsFromString('--heap-growing-percent=100');
  const values = readSettings(process.env);
  logger.level = values.logLevel;
  await checkPort(values.host, values.port);

  const stop = stopRequests();
  const folder = await createDataFolder(values.dataDir);
  const tokenKey = values.tokenKey ?? (await keepSecret(folder, 'token-key'));
  // Nest is slow to load. It loads while Postgres starts, and no refusal above waits for it.
  const opening = openDatabase(values);
  import('#core-api/server').catch(() => undefined);
  const database = await opening;
  try {
    const settings = { ...values, databaseUrl: database.url, tokenKey, role };
    if (!stop.aborted) await serve(settings, demo, stop, database.description);
  } finally {
    await database.stop();
  }
  exitSoon();
}

async function serve(settings: Settings, demo: boolean, stop: AbortSignal, postgres?: string): Promise<void> {
  const { startServer } = await import('#core-api/server');
  const server = await startServer(settings, { demo });
  process.stdout.write(banner(server, settings, demo, postgres));

  if (!stop.aborted) await once(stop, 'abort');
  logger.info('Stopping once the work in progress is done; a second signal stops at once');
  await server.close();
}
