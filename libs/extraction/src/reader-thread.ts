// The thread of the extraction process that parses files.
import { parentPort, workerData } from 'node:worker_threads';
import { messageOf } from '#domain';
import { UnreadableFile, type FromChild, type Job, type Setup } from './protocol.js';
import { readFile } from './read-file.js';
import { TextCollector } from './text-collector.js';

async function answer(job: Job): Promise<FromChild> {
  const { limits, ocr } = workerData as Setup;
  const collector = new TextCollector(limits, ocr);
  try {
    return { extracted: (await readFile(job, collector)) ? collector.result() : undefined };
  } catch (error) {
    return { cause: messageOf(error), fault: error instanceof UnreadableFile ? error.fault : 'FAILED' };
  }
}

// On a damaged file PDF.js rejects promises that nobody awaits, besides the one that we do.
process.on('unhandledRejection', () => undefined);
parentPort?.on('message', (job: Job) => void answer(job).then((reply) => parentPort?.postMessage(reply)));
