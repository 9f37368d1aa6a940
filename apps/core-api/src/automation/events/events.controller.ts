import { Controller } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { z } from 'zod';
import { absent, HANDLER_MODES, newEventSchema, parseShape, quote, scalarTextSchema } from '#domain';
import { Operations, type Origin } from '../../engine/operations/operations.js';
import { RunLog } from '../../engine/run-log/run-log.js';
import { OUTCOMES, runSchema } from '../../engine/run-log/run.js';
import { handlerStatistics } from '../../engine/run-log/runs.repository.js';
import { PageQuery } from '../../platform/http/dto.js';
import { Body, From, Ids, JsonBody, Query } from '../../platform/http/parameters.js';
import { Roles, Route } from '../../platform/http/route.js';
import { EventTrial, EventTrials } from './event-trials.js';
import { Events } from './events.js';
import { listenersOf } from './listeners.js';
import { occurrenceOf, withSentParams } from './occurrence.js';
import { Scheduler } from './scheduler.js';
import { nextTurns, type Scheduled, scheduledSchema } from './schedules.repository.js';

// Strict, so that a "when" that is sent to the wrong route does not fire at once.
const raisedSchema = z.strictObject(newEventSchema.shape);
const laterSchema = raisedSchema.extend({
  when: scalarTextSchema.describe('A date, or a duration such as P3D'),
});

const listenerSchema = z
  .object({
    id: z.string(),
    classId: z.string().optional().describe('The class that declares it'),
    events: z.array(z.string()).default([]),
    mode: z.enum(HANDLER_MODES).default('ASYNC'),
    schedule: z.string().optional(),
    timeZone: z.string().optional(),
    nextRun: z.string().optional(),
    enabled: z.boolean().default(true),
    dynamic: z.boolean().default(false),
    module: z.string().optional(),
    runs: z.int().default(0),
    vetoed: z.int().default(0),
    failed: z.int().default(0),
    averageMs: z.number().default(0),
    maxMs: z.number().default(0),
  })
  .meta({ id: 'EventListener' });

const trialReportSchema = z.object({
  outcome: z.enum(OUTCOMES),
  error: z.object({ code: z.string(), message: z.string(), line: z.int().optional() }).nullable(),
  runs: z.array(runSchema),
});

@ApiTags('Events')
@Roles('ADMIN')
@Controller('rest/events')
export class EventsController {
  constructor(
    private readonly operations: Operations,
    private readonly events: Events,
    private readonly scheduler: Scheduler,
    private readonly trials: EventTrials,
    private readonly runLog: RunLog,
  ) {}

  @Route('POST', 'Raise an event', {
    body: raisedSchema,
    reply: z.object({ name: z.string(), handlers: z.array(z.string()).describe('Those that heard it') }),
    dryRun: true,
  })
  raise(@From() origin: Origin, @JsonBody() body: unknown): Promise<unknown> {
    const event = withSentParams(parseShape(raisedSchema, body, 'event'), body);
    return this.operations.write(origin, async (op) => {
      const occurrence = await occurrenceOf(op, event);
      return { name: occurrence.name, handlers: await this.events.announce(op, occurrence) };
    });
  }

  @Route('POST try', 'Run an unsaved event handler on an event, and store nothing', {
    reply: trialReportSchema,
  })
  async try(@From() origin: Origin, @Body('trial') body: EventTrial): Promise<unknown> {
    const trial = await this.operations.read(origin, (op) => this.trials.prepare(op, body));
    return this.operations.dryRun({ ...origin, setHeader: undefined }, trial);
  }

  @Route(
    'GET handlers',
    'List event handlers and class handlers, with the counts and timings of their runs',
    { reply: z.array(listenerSchema) },
  )
  async handlers(@From() origin: Origin): Promise<object[]> {
    await this.runLog.flush();
    return this.operations.read(origin, async (op) => {
      const statistics = await handlerStatistics(op.db, op.scope);
      const turns = await nextTurns(op);
      return op.config
        .view(listenersOf)
        .all.map((one) =>
          listenerSchema.parse({ ...one, ...statistics.get(one.id), nextRun: turns.get(one.id) }),
        );
    });
  }

  @Route('GET scheduled', 'List scheduled events and the next turn of each cron schedule, soonest first', {
    reply: z.array(scheduledSchema),
  })
  scheduled(@From() origin: Origin, @Query() { start, max }: PageQuery): Promise<Scheduled[]> {
    return this.operations.read(origin, (op) => this.scheduler.list(op, start, max));
  }

  @Route('POST scheduled', 'Schedule an event', {
    body: laterSchema,
    reply: scheduledSchema.pick({ id: true, runAt: true }),
    dryRun: true,
  })
  schedule(@From() origin: Origin, @JsonBody() body: unknown): Promise<unknown> {
    const { when, ...event } = withSentParams(parseShape(laterSchema, body, 'event'), body);
    return this.operations.write(origin, (op) => this.scheduler.schedule(op, event, when));
  }

  @Route('DELETE scheduled/:ids', 'Cancel scheduled events', { dryRun: true })
  cancel(@From() origin: Origin, @Ids() ids: string[]): Promise<unknown> {
    return this.operations.write(origin, async (op) => {
      for (const id of ids) {
        if (await this.scheduler.cancel(op, id)) continue;
        const reason = `No event ${quote(id)} is scheduled: it may have been raised. To stop a cron schedule, disable its handler.`;
        throw absent('F00012', reason);
      }
    });
  }
}
