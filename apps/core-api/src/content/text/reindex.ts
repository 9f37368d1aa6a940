import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import { IsNull, Not } from 'typeorm';
import { z } from 'zod';
import { Model, requireRole, type DocumentFile, type Scope } from '#domain';
import { Operation } from '../../engine/operations/operation.js';
import type { OperationEvent } from '../../engine/pipeline/event.js';
import { Pipeline } from '../../engine/pipeline/pipeline.js';
import { JobEntity } from '../../engine/queue/job.entity.js';
import type { SlowPerformer } from '../../engine/queue/job.js';
import { Queue, type Enqueue } from '../../engine/queue/queue.js';
import type { StoredComponent } from '../components/components.repository.js';
import { FileEntity, type Reading } from '../files/file.entity.js';
import { FileReader, type FileOutcome } from './file-reader.js';
import { isToBeRead } from './full-text.js';
import { countReadings, filesAfter, restemAfter } from './text.repository.js';

const FILES_A_STEP = 20;
const COMPONENTS_A_STEP = 100;

/** Each step of a walk is a job that queues the next, so the walk goes on after a restart. */
interface Walk {
  unreadOnly: boolean;
  after: string;
  done: number;
  files: number;
}

export const reindexStateSchema = z
  .object({
    running: z.boolean(),
    files: z.int().describe('How many it set out to read.'),
    done: z.int(),
    scansWaiting: z.int().describe('The files that wait for OCR.'),
    deadJobs: z.int(),
    statuses: z
      .record(z.string(), z.int())
      .optional()
      .describe('Once all is read: how many files have each status.'),
  })
  .meta({ id: 'ReindexState' });

export type ReindexState = z.infer<typeof reindexStateSchema>;

/** Brings what is stored up to date: the text of files, and the stems when the scope's languages change. */
@Injectable()
export class Reindex {
  private readonly enqueueWalk: Enqueue<Walk>;
  private readonly enqueueStems: Enqueue<string>;

  constructor(
    queue: Queue,
    pipeline: Pipeline,
    private readonly reader: FileReader,
  ) {
    this.enqueueWalk = queue.defineSlow<Walk>('reindex', (op, { payload }, signal) =>
      this.step(op, payload, signal),
    );
    this.enqueueStems = queue.define<string>('stems', async (op, { payload }) => {
      const last = await restemAfter(op, payload, COMPONENTS_A_STEP);
      if (last) await this.restem(op, last);
    });
    pipeline.observe(async (op, events) => {
      if (events.some(changesLanguages)) await this.restem(op, '0');
    });
  }

  /** Joins the walk that is under way, if there is one. */
  async start(op: Operation): Promise<ReindexState> {
    requireRole(op.caller, ['ADMIN'], 'read the files again');
    await op.transaction.lock('reindex');
    if (!(await walksOf(op)).some(({ unreadOnly }) => !unreadOnly)) {
      const files = await op.db.table(FileEntity).countBy({ scope: op.scope, document: Not(IsNull()) });
      await this.walk(op, { unreadOnly: false, after: '', done: 0, files });
    }
    return this.state(op);
  }

  async state(op: Operation): Promise<ReindexState> {
    requireRole(op.caller, ['ADMIN'], 'follow the reading of files');
    const jobs = op.db.table(JobEntity);
    // The walks first: one that ends meanwhile has queued its scans by then.
    const walks = await walksOf(op);
    const scansWaiting = await jobs.countBy({ scope: op.scope, type: 'ocr', dead: false });
    const sum = (key: 'files' | 'done'): number => walks.reduce((total, walk) => total + walk[key], 0);
    const running = walks.length + scansWaiting > 0;
    return {
      running,
      files: sum('files'),
      done: Math.min(sum('done'), sum('files')),
      scansWaiting,
      deadJobs: await jobs.countBy({ scope: op.scope, slow: true, dead: true }),
      statuses: running ? undefined : await countReadings(op),
    };
  }

  private walk(op: Operation, payload: Walk): Promise<void> {
    return this.enqueueWalk(op, [{ summary: { handler: 'reindex' }, payload }]);
  }

  private restem(op: Operation, after: string): Promise<void> {
    return this.enqueueStems(op, [{ summary: { handler: 'stems' }, payload: after }]);
  }

  private async step(reading: Operation, walk: Walk, signal: AbortSignal): ReturnType<SlowPerformer<Walk>> {
    const replaces = (status?: Reading['status']): boolean =>
      walk.unreadOnly ? status === undefined : status !== 'NOT_INDEXED' && status !== 'SET';
    const rows = await filesAfter(reading, walk.after, FILES_A_STEP, walk.unreadOnly);
    const read: [StoredComponent, DocumentFile, FileOutcome][] = [];
    // In the order in which batches lock them.
    for (const row of rows.toSorted((a, b) => (a.component.id < b.component.id ? -1 : 1))) {
      const file = row.component.files?.find(({ id }) => id === row.id);
      if (file && replaces(row.reading?.status) && isToBeRead(reading, row.component))
        read.push([row, file, await this.reader.read(reading, file, signal)]);
    }
    return async (op) => {
      for (const [stored, file, outcome] of read)
        await this.reader.store(op, stored, file, outcome, replaces);
      const last = rows[FILES_A_STEP - 1];
      if (last) await this.walk(op, { ...walk, after: last.id, done: walk.done + rows.length });
    };
  }
}

async function walksOf(op: Operation): Promise<Walk[]> {
  const jobs = await op.db.table(JobEntity).findBy({ scope: op.scope, type: 'reindex', dead: false });
  return jobs.map(({ payload }) => payload as Walk);
}

function changesLanguages({ objectType, subject }: OperationEvent): boolean {
  const languagesOf = (scope: object): readonly string[] =>
    new Model({ languages: (scope as Scope).languages }).languages;
  if (objectType !== 'SCOPE' || !subject?.old) return false;
  return !isDeepStrictEqual(languagesOf(subject.old), languagesOf(subject.object));
}
