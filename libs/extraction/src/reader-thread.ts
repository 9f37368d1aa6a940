// The thread of the extraction process that parses files.
import { parentPort, workerData } from 'node:worker_threads';
import { messageOf } from '#domain';
import type { ExtractionLimits, FromChild, Job } from './protocol.js';
import { readFile } from './read-file.js';
import { TextCollector } from './text-collector.js';

async function answer(job: Job): Promise<FromChild> {
  const collector = new TextCollector(workerData as ExtractionLimits);
  try {
    return { extracted: (await readFile(job, collector)) ? collector.result() : undefined };
  } catch (error) {
    return { cause: messageOf(error) };
  }
}

// On a damaged file PDF.js rejects promises that nobody awaits, besides the one that we do.
process.on('unhandledRejection', () => undefined);
parentPort?.on('message', (job: Job) => void answer(job).then((reply) => parentPort?.postMessage(reply)));
