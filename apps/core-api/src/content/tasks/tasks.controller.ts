import { Controller } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { z } from 'zod';
import { answerSchema, componentSchema } from '#domain';
import { Operations, type Origin } from '../../engine/operations/operations.js';
import { From, Ids, JsonBody, PathValue } from '../../platform/http/parameters.js';
import { Route } from '../../platform/http/route.js';
import { Tasks } from './tasks.js';

const WRITE = { reply: z.array(componentSchema), dryRun: true };

@ApiTags('Tasks')
@Controller('rest/tasks')
export class TasksController {
  constructor(
    private readonly operations: Operations,
    private readonly tasks: Tasks,
  ) {}

  @Route('PUT :ids/answer', 'Answer tasks', { ...WRITE, body: answerSchema })
  answer(@From() origin: Origin, @Ids() ids: string[], @JsonBody() body: unknown): Promise<unknown> {
    return this.operations.write(origin, (op) => this.tasks.answer(op, ids, body));
  }

  @Route('PUT :ids/assignee/:assignee', 'Assign tasks to a user, a group or a team', WRITE)
  assign(
    @From() origin: Origin,
    @Ids() ids: string[],
    @PathValue('assignee') assignee: string,
  ): Promise<unknown> {
    return this.operations.write(origin, (op) => this.tasks.assign(op, ids, assignee));
  }

  @Route('DELETE :ids/assignee', 'Leave tasks to nobody', WRITE)
  unassign(@From() origin: Origin, @Ids() ids: string[]): Promise<unknown> {
    return this.operations.write(origin, (op) => this.tasks.assign(op, ids, ''));
  }
}
