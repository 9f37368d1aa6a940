import { Inject, Injectable } from '@nestjs/common';
import { clean, messageOf, SepalError, truncate } from '#domain';
import { currentRequestId, logFailure, logger } from '#runtime';
import { SETTINGS, type Settings } from '../../platform/settings.js';
import { ScopeConfigs } from '../configuration/scope-configs.js';
import { isConflict } from '../isolation/conflict.js';
import { administratorFor, Operation } from '../operations/operation.js';
import { Operations } from '../operations/operations.js';
import { RUN_LIMITS } from '../run-log/run-log.js';
import type { Job, JobPerformer, JobTicket, NewJob } from './job.js';
import { claimJob, deleteJob, insertJobs, recordFailure } from './jobs.repository.js';

const LONGEST_BACKOFF_MS = 3_600_000;

export type Enqueue<Payload> = (op: Operation, jobs: readonly NewJob<Payload>[]) => Promise<void>;

/** The one queue: jobs are added in an operation's transaction, and worked after its commit. */
@Injectable()
export class Queue {
  private readonly performers = new Map<string, JobPerformer<never>>();

  constructor(
    private readonly operations: Operations,
    private readonly configs: ScopeConfigs,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  /** Declares a type of job, and gives the function that queues jobs of it. The type's name is stored with them. */
  define<Payload>(type: string, perform: JobPerformer<Payload>): Enqueue<Payload> {
    this.performers.set(type, perform);
    return async (op, jobs) => {
      if (jobs.length > 0) await insertJobs(op, type, jobs);
    };
  }

  async work({ scope, id }: JobTicket): Promise<void> {
    const config = await this.configs.current(scope);
    if (!config) return;
    const origin = { config, caller: administratorFor('system'), requestId: id, background: true, jobId: id };
    await this.operations.transact(origin, async (claiming) => {
      const job = await claimJob(claiming, id);
      if (!job) return;
      await claiming.transaction.takeTurns();
      const { user, ...cause } = job.cause;
      const op = new Operation(claiming.transaction, administratorFor(user), cause);
      await currentRequestId.run(cause.requestId, () => this.perform(op, job));
    });
  }

  /** Works a job that this transaction has claimed: removes it, or records its failure. */
  async perform(op: Operation, job: Job): Promise<void> {
    try {
      const performer = this.performers.get(job.type);
      if (!performer) throw new Error(`This node knows no job of type ${job.type}.`);
      await op.transaction.attempt(() => performer(op, job as Job<never>));
    } catch (error) {
      if (isConflict(error)) throw error;
      await this.fail(op, job, error);
      return;
    }
    await deleteJob(op, job.id);
  }

  private async fail(op: Operation, job: Job, error: unknown): Promise<void> {
    const known = error instanceof SepalError ? error : undefined;
    if (!known) logFailure(`The job ${job.id} failed`, error);

    const final = known?.functional === true || job.attempts + 1 >= this.settings.asyncAttempts;
    const backoffMs = Math.max(
      this.settings.asyncBackoffMs * 2 ** job.attempts,
      (known?.details.retryAfterSeconds ?? 0) * 1000,
    );
    const message = clean(truncate(messageOf(error), RUN_LIMITS.messageLength));
    const recorded = { code: known?.code ?? 'T00000', message, line: known?.details.line };
    await recordFailure(op, job.id, recorded, final ? undefined : Math.min(backoffMs, LONGEST_BACKOFF_MS));
    if (final)
      logger.warn(`The job ${job.id} is now a dead letter`, { scope: op.scope, code: recorded.code });
  }
}
