import { Controller, Header } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { z } from 'zod';
import { absent, quote } from '#domain';
import { PageQuery } from '../../platform/http/dto.js';
import { From, Ids, PathValue, Query } from '../../platform/http/parameters.js';
import { Roles, Route } from '../../platform/http/route.js';
import { Operations, type Origin } from '../operations/operations.js';
import { JOB_STATES, type JobState } from './job.js';
import { countJobs, deleteDeadJobs, listJobs, reviveDeadJob } from './jobs.repository.js';

const jobSchema = z
  .object({
    id: z.string(),
    type: z.string(),
    handler: z.string(),
    action: z.string().optional(),
    objectType: z.string().optional(),
    component: z.string().optional(),
    user: z.string(),
    requestId: z.string(),
    attempts: z.int(),
    error: z.object({ code: z.string(), message: z.string(), line: z.int().optional() }).nullable(),
    createdAt: z.string(),
    runAt: z.string(),
  })
  .meta({ id: 'Job' });

const states = z.enum(JOB_STATES);

const noDeadLetter = (ids: string): Error =>
  absent('F00012', `There is no dead letter ${quote(ids)}. GET /rest/jobs/errors lists them.`);

@ApiTags('Jobs')
@Roles('ADMIN')
@Controller('rest/jobs')
export class JobsController {
  constructor(private readonly operations: Operations) {}

  @Route('GET :state', 'List the jobs that are waiting, processing or dead (errors), oldest first', {
    reply: z.array(jobSchema),
  })
  list(
    @From() origin: Origin,
    @PathValue('state', states) state: JobState,
    @Query() { start, max }: PageQuery,
  ): Promise<object[]> {
    return this.operations.read(origin, (op) => listJobs(op, state, start, max));
  }

  @Route('GET :state/count', 'Count the jobs in a state', { reply: z.int() })
  @Header('Content-Type', 'application/json')
  count(@From() origin: Origin, @PathValue('state', states) state: JobState): Promise<number> {
    return this.operations.read(origin, (op) => countJobs(op, state));
  }

  @Route('POST retry/:id', 'Queue a dead letter again')
  retry(@From() origin: Origin, @PathValue('id') id: string): Promise<unknown> {
    return this.operations.write(origin, async (op) => {
      if (!(await reviveDeadJob(op, id))) throw noDeadLetter(id);
    });
  }

  @Route('DELETE errors', 'Drop all dead letters')
  dropAll(@From() origin: Origin): Promise<unknown> {
    return this.operations.write(origin, async (op) => {
      await deleteDeadJobs(op);
    });
  }

  @Route('DELETE errors/:ids', 'Drop some dead letters')
  drop(@From() origin: Origin, @Ids() ids: string[]): Promise<unknown> {
    return this.operations.write(origin, async (op) => {
      if ((await deleteDeadJobs(op, ids)) < ids.length) throw noDeadLetter(ids.join(','));
    });
  }
}
