import { once } from 'node:events';
import { createDataFolder } from '../../embedded/data-folder.js';
import { keepSecret } from '../../embedded/secrets.js';
import { logger } from '../../platform/logger.js';
import { readSettings, type Settings } from '../../platform/settings.js';
import { banner } from '../banner.js';
import { checkPort } from '../check-port.js';
import { openDatabase } from '../database.js';
import { exitSoon } from '../report-failure.js';
import { stopRequests } from '../signals.js';

export async function run({ demo, role }: { demo: boolean; role: Settings['role'] }): Promise<void> {
  const values = readSettings(process.env);
  logger.level = values.logLevel;
  await checkPort(values.host, values.port);

  const stop = stopRequests();
  const folder = await createDataFolder(values.dataDir);
  const tokenKey = values.tokenKey ?? (await keepSecret(folder, 'token-key'));
  const database = await openDatabase(values);
  try {
    if (!stop.aborted) await serve({ ...values, databaseUrl: database.url, tokenKey, role }, demo, stop);
  } finally {
    await database.stop();
  }
  exitSoon();
}

async function serve(settings: Settings, demo: boolean, stop: AbortSignal): Promise<void> {
  // Nest is slow to load, and no refusal above should wait for it.
  const { startServer } = await import('../../server.js');
  const server = await startServer(settings, { demo });
  process.stdout.write(banner(server, settings, demo));

  if (!stop.aborted) await once(stop, 'abort');
  logger.info('Stopping once the work in progress is done; a second signal stops at once');
  await server.close();
}
