import { Cron } from 'croner';
import { invalid, messageOf, quote, type EventHandler } from '#domain';
import { administratorFor, Operation } from '../../engine/operations/operation.js';
import { insertJobs } from '../../engine/queue/jobs.repository.js';
import { CRON, deleteScheduled } from './schedules.repository.js';

/** The name of the event that a handler gets on its schedule. */
export const CRON_EVENT = 'schedule';

export interface CronTurn {
  /** The handler's id. */
  schedule: string;
  /** ISO 8601. */
  due: string;
}

function nextTurn({ schedule = '', timeZone = 'UTC' }: EventHandler, after: Date): Date | null {
  return new Cron(schedule, { timezone: timeZone }).nextRun(after);
}

export function requireValidSchedule(handler: EventHandler): void {
  const { id, schedule, timeZone } = handler;
  try {
    if (timeZone !== undefined) Intl.DateTimeFormat('en', { timeZone });
  } catch {
    const reason = `The time zone ${quote(timeZone)} of ${quote(id)} is unknown. Give one such as "Europe/Paris".`;
    throw invalid('F00000', reason, { field: 'timeZone' });
  }
  if (schedule === undefined) return;
  let fault: string | undefined;
  try {
    if (!nextTurn(handler, new Date())) fault = 'it never comes';
  } catch (error) {
    fault = messageOf(error)
      .replace(/^Cron\w*: /, '')
      .replace(/\.$/, '');
  }
  if (fault === undefined) return;
  const reason = `The schedule ${quote(schedule)} of ${quote(id)} is refused: ${fault}. Give a cron expression such as "0 7 * * MON-FRI".`;
  throw invalid('F00000', reason, { field: 'schedule' });
}

function timingOf(handler: EventHandler | undefined): string | undefined {
  if (handler?.schedule === undefined || handler.enabled === false) return undefined;
  return `${handler.schedule} in ${handler.timeZone ?? 'UTC'}`;
}

/** A schedule is exactly one waiting job. An edit that leaves the timing alone leaves that job alone. */
export async function keepSchedule(
  op: Operation,
  id: string,
  next?: EventHandler,
  old?: EventHandler,
): Promise<void> {
  if (timingOf(next) === timingOf(old)) return;
  await deleteScheduled(op, CRON, id);
  if (next) await queueNextTurn(op, next, new Date());
}

export async function queueNextTurn(op: Operation, handler: EventHandler, after: Date): Promise<void> {
  const runAt = timingOf(handler) && nextTurn(handler, after);
  if (!runAt) return;
  const system = new Operation(op.transaction, administratorFor('system'), op.cause);
  const payload = { schedule: handler.id, due: runAt.toISOString() };
  await insertJobs<CronTurn>(system, CRON, [
    { summary: { handler: handler.id, action: CRON_EVENT }, payload, runAt },
  ]);
}
