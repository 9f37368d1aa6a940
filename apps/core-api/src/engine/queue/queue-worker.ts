import { type BeforeApplicationShutdown, Inject, Injectable } from '@nestjs/common';
import { Logger, run, runMigrations, type Runner } from 'graphile-worker';
import type { Pool } from 'pg';
import { logger, repeat, type Repeating } from '#runtime';
import { Database, openPool } from '../../platform/database/database.js';
import { SETTINGS, type Settings } from '../../platform/settings.js';
import { type JobTicket, TASK_NAME } from './job.js';
import { recoverInterruptedJobs, sampleQueueDepths } from './jobs.repository.js';
import { Queue } from './queue.js';

const POLL_MS = 1000;
const RECOVERY_PAUSE_MS = 5000;
const RECOVERY_GRACE_SECONDS = 5;
const TICKET_RETURN_DELAY_MS = 10;
// One listens for new tickets; the others take and return them.
const TICKET_CONNECTIONS = 3;

const ticketLogger = new Logger(() => (level, message) => {
  logger.log((level as string) === 'error' ? 'warn' : 'debug', `Queue: ${message}`);
});

/** Creates or upgrades graphile-worker's own schema. */
export async function migrateQueue(pool: Pool): Promise<void> {
  const turn = await pool.connect();
  try {
    await turn.query("SELECT pg_advisory_lock(hashtextextended('sepal queue migrations', 0))");
    await runMigrations({ pgPool: pool, logger: ticketLogger });
  } finally {
    turn.release(true);
  }
}

/** Works the queue on this node, and takes up the jobs of nodes that died. */
@Injectable()
export class QueueWorker implements BeforeApplicationShutdown {
  private pool?: Pool;
  private runner?: Runner;
  private upkeep?: Repeating;

  constructor(
    private readonly queue: Queue,
    private readonly database: Database,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  async start(): Promise<void> {
    const { databaseUrl, asyncConcurrency } = this.settings;
    const pool = (this.pool = openPool(databaseUrl, Math.max(TICKET_CONNECTIONS, asyncConcurrency)));
    await this.startRunner(pool);

    const db = this.database.session();
    this.upkeep = repeat('look after the queue', RECOVERY_PAUSE_MS, async () => {
      await recoverInterruptedJobs(db, RECOVERY_GRACE_SECONDS);
      if (!this.runner) await this.startRunner(pool);
      await sampleQueueDepths(db);
    });
  }

  /** Lets the jobs under way finish. */
  async beforeApplicationShutdown(): Promise<void> {
    await this.upkeep?.stop();
    const { runner } = this;
    // It rejects if the runner is already stopping by itself.
    await runner?.stop().catch(() => runner.promise);
    await this.pool?.end();
  }

  /** A runner gives up when it loses the database while returning a ticket. The upkeep then starts another. */
  private async startRunner(pool: Pool): Promise<void> {
    this.runner = await run({
      pgPool: pool,
      logger: ticketLogger,
      concurrency: this.settings.asyncConcurrency,
      pollInterval: POLL_MS,
      noHandleSignals: true,
      // Without one, graphile-worker would look for a crontab file in the current folder.
      parsedCronItems: [],
      taskList: { [TASK_NAME]: (ticket) => this.queue.work(ticket as JobTicket) },
      // Unbatched, a ticket that cannot be returned is an unhandled rejection, which ends the process.
      preset: {
        worker: { completeJobBatchDelay: TICKET_RETURN_DELAY_MS, failJobBatchDelay: TICKET_RETURN_DELAY_MS },
      },
    });
    void Promise.allSettled([this.runner.promise]).then(() => (this.runner = undefined));
  }
}
