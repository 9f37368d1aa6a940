import { Controller } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { z } from 'zod';
import { Operations, type Origin } from '../../engine/operations/operations.js';
import { RunLog } from '../../engine/run-log/run-log.js';
import { OUTCOMES, type Run, runSchema } from '../../engine/run-log/run.js';
import {
  activity,
  type ActivityPoint,
  findRuns,
  type RunFilter,
} from '../../engine/run-log/runs.repository.js';
import { countSchema, From, pageSchema, Query } from '../../platform/http/parameters.js';
import { Roles, Route } from '../../platform/http/route.js';

const runsQuery = pageSchema(50, 1000).extend({
  handler: z.string().optional(),
  component: z.string().optional(),
  requestId: z.string().optional(),
  outcome: z.enum(OUTCOMES).optional(),
});

const activityQuery = z.object({
  stepMinutes: countSchema(1, 1440).default(1),
  points: countSchema(1, 500).default(60),
});

const activitySchema = z.array(
  z.object({
    time: z.string(),
    operations: z.int(),
    runs: z.int(),
    vetoed: z.int(),
    failed: z.int(),
    queueDepth: z.int(),
  }),
);

@ApiTags('Handlers')
@Roles('ADMIN')
@Controller('rest/handlers')
export class RunsController {
  constructor(
    private readonly operations: Operations,
    private readonly runLog: RunLog,
  ) {}

  @Route('GET runs', 'List handler runs, newest first', {
    query: runsQuery,
    reply: z.object({ found: z.int(), results: z.array(runSchema) }),
  })
  async runs(
    @From() origin: Origin,
    @Query(runsQuery) filter: RunFilter,
  ): Promise<{ found: number; results: Run[] }> {
    await this.runLog.flush();
    return this.operations.read(origin, (op) => findRuns(op.db, op.scope, filter));
  }

  @Route('GET activity', 'Writes, runs, vetoes, failures and queue depth over time', {
    query: activityQuery,
    reply: activitySchema,
  })
  async activity(
    @From() origin: Origin,
    @Query(activityQuery) query: z.infer<typeof activityQuery>,
  ): Promise<ActivityPoint[]> {
    await this.runLog.flush();
    return this.operations.read(origin, (op) => activity(op.db, op.scope, query.stepMinutes, query.points));
  }
}
