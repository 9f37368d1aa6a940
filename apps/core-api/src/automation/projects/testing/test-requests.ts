import { z } from 'zod';
import { type Caller, failed, invalid, parseShape, quote, suggestion } from '#domain';
import type { TestRequests } from '#projects';
import { directoryOf, USERS } from '../../../access/directory.js';
import type { Definitions } from '../../../engine/definitions/definitions.js';
import { type ActiveRun, administratorFor, Operation } from '../../../engine/operations/operation.js';
import { JobEntity } from '../../../engine/queue/job.entity.js';
import type { Queue } from '../../../engine/queue/queue.js';
import { CLOCK, notAfter } from '../../../platform/database/columns.js';
import { ENVIRONMENT_KIND } from '../../events/environment.js';

const MOST_JOBS = 1000;

/** A test's operation. Unlike a handler's, it can take a user's rights. */
export class TestOperation extends Operation {
  declare caller: Caller;
  declare readonly run: ActiveRun;
}

/** Answers what one run of a test file asks through the test kit. */
export class TestSession {
  names: string[] = [];
  private readonly tester: Caller;

  constructor(
    private readonly op: TestOperation,
    private readonly queue: Queue,
    private readonly definitions: Definitions,
  ) {
    this.tester = op.caller;
  }

  async answer([request, first, second]: unknown[]): Promise<unknown> {
    const argument = <T>(schema: z.ZodType<T>): T =>
      parseShape(schema, first ?? undefined, `the argument of ${String(request)}`);
    switch (request as keyof TestRequests) {
      case 'list':
        this.names = argument(z.array(z.string()));
        return null;
      case 'actAs':
        this.op.caller = this.callerNamed(argument(z.string().optional()));
        return null;
      case 'queuedHandlers':
        return (await this.dueJobs()).map(({ summary }) => summary.handler);
      case 'runQueued':
        return this.runQueued(argument(z.number().min(0).max(1e13)));
      case 'setEnv':
        return this.setEnv(argument(z.string()), second);
    }
  }

  private callerNamed(user: string | undefined): Caller {
    const { config } = this.op;
    if (user === undefined) return this.tester;
    if (config.get(USERS, user)) return config.view(directoryOf).resolve(user);
    const known = config.all(USERS).map(({ id }) => id);
    throw invalid('T01007', `There is no user ${quote(user)}.${suggestion(user, known)}`);
  }

  private dueJobs(): Promise<JobEntity[]> {
    const where = { scope: this.op.scope, dead: false, runAt: notAfter(CLOCK) };
    return this.op.db.table(JobEntity).find({ where, order: { runAt: 'ASC' } });
  }

  private async runQueued(afterMs: number): Promise<void> {
    const { db, scope, transaction, run } = this.op;
    await db
      .table(JobEntity)
      .update({ scope }, { runAt: () => `run_at - ${afterMs} * interval '1 millisecond'` });
    for (let done = 0; done < MOST_JOBS && Date.now() < run.deadline; done++) {
      const [job] = await this.dueJobs();
      if (!job) return;
      const { user, ...cause } = job.cause;
      await this.queue.perform(new Operation(transaction, administratorFor(user), cause, run), job);
      const left = (await db.table(JobEntity).findOneBy({ scope, id: job.id }))?.error;
      if (left)
        throw failed('T00000', `The queued handler ${quote(job.summary.handler)} failed. ${left.message}`);
    }
    throw failed(
      'T00000',
      `The queue was not empty after ${MOST_JOBS} jobs, or in time. Look for handlers that queue each other.`,
    );
  }

  private async setEnv(id: string, value: unknown): Promise<void> {
    const op = new Operation(this.op.transaction, this.tester, this.op.cause, this.op.run);
    const exists = op.config.get(ENVIRONMENT_KIND.collection, id) !== undefined;
    await this.definitions[exists ? 'update' : 'create'](op, ENVIRONMENT_KIND, [{ id, value }]);
  }
}
