import { setTimeout as sleep } from 'node:timers/promises';
import { Presets, SingleBar } from 'cli-progress';
import type { ReindexState } from '#core-api/content/text/reindex';
import { StartupError } from '#runtime';
import type { RemoteOptions } from '../remote-options.js';
import { Remote } from '../remote.js';

const POLL_MS = 500;

/** The server does the work, so stopping this command stops nothing, and running it again goes on watching. */
export async function run(options: RemoteOptions): Promise<void> {
  // It draws on standard error, and only if that is a terminal.
  const bar = new SingleBar(
    {
      format: '{bar} {value}/{total} files, {scansWaiting} waiting for OCR, {eta_formatted} left',
      clearOnComplete: true,
      linewrap: true,
    },
    Presets.shades_classic,
  );
  const { statuses = {}, deadJobs } = await Remote.use(options, async (remote) => {
    let state = await remote.json<ReindexState>('POST', '/reindex');
    const total = state.files;
    console.error(
      `${state.done > 0 ? `Going on after ${state.done} of` : 'Reading'} ${total} files. The server goes on if you stop this command.`,
    );
    bar.start(total, state.done, state);
    while (state.running) {
      await sleep(POLL_MS);
      state = await remote.get<ReindexState>('/reindex');
      bar.update(total - (state.files - state.done), state);
    }
    return state;
  }).finally(() => bar.stop());
  const counts = Object.entries(statuses).map(([status, count]) => `${count} ${status}`);
  console.log(`Done: ${counts.join(', ') || 'no files'}.`);
  if (deadJobs > 0)
    throw new StartupError(`${deadJobs} jobs gave up. The console lists them under Jobs, with the cause.`);
}
