import { Injectable } from '@nestjs/common';
import { newId } from '#runtime';
import { Operation } from '../../engine/operations/operation.js';
import { Runner } from '../../engine/pipeline/runner.js';
import type { Job } from '../../engine/queue/job.js';
import { type Enqueue, Queue } from '../../engine/queue/queue.js';
import { maskJson } from '../../engine/run-log/masking.js';
import { EVENT_HANDLERS } from './collections.js';
import { CRON_EVENT, type CronTurn, queueNextTurn } from './cron.js';
import { Environment } from './environment.js';
import { Events } from './events.js';
import { type GivenEvent, occurrenceOf, queued, type QueuedOccurrence, resumed } from './occurrence.js';
import {
  CRON,
  deleteScheduled,
  listScheduled,
  type Scheduled,
  SCHEDULED_EVENT,
} from './schedules.repository.js';
import { parseWhen } from './when.js';

// No chain rule stops a handler that reschedules itself, so this keeps it from spinning.
const LEAST_DELAY_IN_JOB_MS = 1000;

/** A job of its own request, outside the chain of handlers that queued it. */
function inNewChain({ transaction, caller }: Operation, { id }: Job): Operation {
  return new Operation(transaction, caller, { requestId: id, chain: [], runId: null });
}

/** Events that are raised later. Each is a job, so it fires once whatever the nodes do. */
@Injectable()
export class Scheduler {
  private readonly enqueue: Enqueue<QueuedOccurrence & { schedule: string }>;

  constructor(
    queue: Queue,
    private readonly events: Events,
    private readonly runner: Runner,
    private readonly environment: Environment,
  ) {
    this.enqueue = queue.define(SCHEDULED_EVENT, (op, job) => this.fire(inNewChain(op, job), job.payload));
    queue.define<CronTurn>(CRON, (op, job) => this.turn(inNewChain(op, job), job.payload));
  }

  async schedule(op: Operation, event: GivenEvent, when: string): Promise<{ id: string; runAt: string }> {
    const earliest = Date.now() + (op.transaction.background ? LEAST_DELAY_IN_JOB_MS : 0);
    const runAt = new Date(Math.max(parseWhen(when).getTime(), earliest));
    const occurrence = await occurrenceOf(op, event);
    const { name, objectType, subject } = occurrence;
    const id = newId();
    const summary = { handler: name, action: name, objectType, component: subject?.id };
    if (op.transaction.dryRun)
      this.runner.skip(op, {
        ...summary,
        component: subject?.id ?? null,
        phase: 'SCHEDULED',
        asynchronous: true,
      });
    else {
      const payload = { ...queued(occurrence), schedule: id };
      await this.enqueue(op, [{ summary, payload, componentKey: subject?.key, runAt }]);
    }
    return { id, runAt: runAt.toISOString() };
  }

  /** False if it has already been raised or cancelled. */
  cancel(op: Operation, id: string): Promise<boolean> {
    return deleteScheduled(op, SCHEDULED_EVENT, id);
  }

  async list(op: Operation, start: number, max: number): Promise<Scheduled[]> {
    this.environment.guardSecrets(op);
    return (await listScheduled(op, start, max)).map(({ params, ...scheduled }) => ({
      ...scheduled,
      params: params && maskJson(params, op.transaction.secrets),
    }));
  }

  private async fire(op: Operation, waiting: QueuedOccurrence): Promise<void> {
    if (waiting.params) this.environment.guardSecrets(op);
    await this.events.announce(op, await resumed(op, waiting));
  }

  /** The handler runs in a job of its own, so that its failure cannot end the schedule. Missed turns make one. */
  private async turn(op: Operation, { schedule: id, due }: CronTurn): Promise<void> {
    const listener = op.config.get(EVENT_HANDLERS, id);
    if (!listener) return;
    await this.events.defer(op, [{ listener, occurrence: { name: CRON_EVENT, params: { due } } }]);
    await queueNextTurn(op, listener, new Date(Math.max(Date.now(), Date.parse(due))));
  }
}
