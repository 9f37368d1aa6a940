import { type BeforeApplicationShutdown, Inject, Injectable } from '@nestjs/common';
import { Logger, run, runMigrations, type Runner, type TaskList } from 'graphile-worker';
import type { Pool } from 'pg';
import { logger, repeat, type Repeating } from '#runtime';
import { Database, openPool } from '../../platform/database/database.js';
import { SETTINGS, type Settings } from '../../platform/settings.js';
import { SLOW_TASK_NAME, TASK_NAME, type JobTicket } from './job.js';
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

/** Some workers, and the tickets that they take. */
interface Lane {
  concurrency: number;
  taskList: TaskList;
  runner?: Runner;
}

/** Works the queue on this node, and takes up the jobs of nodes that died. */
@Injectable()
export class QueueWorker implements BeforeApplicationShutdown {
  private pool?: Pool;
  private lanes: Lane[] = [];
  private upkeep?: Repeating;
  private readonly stopping = new AbortController();

  constructor(
    private readonly queue: Queue,
    private readonly database: Database,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  async start(): Promise<void> {
    const { databaseUrl, asyncConcurrency, ocrConcurrency } = this.settings;
    const connections = Math.max(TICKET_CONNECTIONS, asyncConcurrency) + ocrConcurrency + 1;
    const pool = (this.pool = openPool(databaseUrl, connections));
    const workSlowly = (ticket: unknown): Promise<void> =>
      this.queue.workSlowly(ticket as JobTicket, this.database.session(pool), this.stopping.signal);
    this.lanes = [
      {
        concurrency: asyncConcurrency,
        taskList: { [TASK_NAME]: (ticket) => this.queue.work(ticket as JobTicket) },
      },
      { concurrency: ocrConcurrency, taskList: { [SLOW_TASK_NAME]: workSlowly } },
    ];
    await this.startRunners(pool);
    const db = this.database.session();
    this.upkeep = repeat('look after the queue', RECOVERY_PAUSE_MS, async () => {
      await recoverInterruptedJobs(db, RECOVERY_GRACE_SECONDS);
      await this.startRunners(pool);
      await sampleQueueDepths(db);
    });
  }

  /** Lets the jobs under way finish, except the slow ones. */
  async beforeApplicationShutdown(): Promise<void> {
    await this.upkeep?.stop();
    this.stopping.abort(new Error('The server is stopping.'));
    // It rejects if the runner is already stopping by itself.
    await Promise.all(this.lanes.map(async ({ runner }) => runner?.stop().catch(() => runner.promise)));
    await this.pool?.end();
  }

  /** A runner gives up when it loses the database while returning a ticket. The upkeep then starts another. */
  private async startRunners(pool: Pool): Promise<void> {
    for (const lane of this.lanes.filter(({ runner }) => !runner)) {
      lane.runner = await run({
        pgPool: pool,
        logger: ticketLogger,
        concurrency: lane.concurrency,
        taskList: lane.taskList,
        pollInterval: POLL_MS,
        noHandleSignals: true,
        // Without one, graphile-worker would look for a crontab file in the current folder.
        parsedCronItems: [],
        // Unbatched, a ticket that cannot be returned is an unhandled rejection, which ends the process.
        preset: {
          worker: {
            completeJobBatchDelay: TICKET_RETURN_DELAY_MS,
            failJobBatchDelay: TICKET_RETURN_DELAY_MS,
          },
        },
      });
      void Promise.allSettled([lane.runner.promise]).then(() => (lane.runner = undefined));
    }
  }
}
