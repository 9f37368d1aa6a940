import { Injectable } from '@nestjs/common';
import { z } from 'zod';
import { eventHandlerSchema, idSchema, newEventSchema, parseShape, type Component } from '#domain';
import type { Operation } from '../../engine/operations/operation.js';
import { checkScript } from '../scripts/linking.js';
import { operationNamed } from './event-names.js';
import { Events } from './events.js';
import { occurrenceOf, withSentParams } from './occurrence.js';

export const eventTrialSchema = z
  .object({
    script: eventHandlerSchema.shape.script,
    module: eventHandlerSchema.shape.module,
    id: idSchema
      .default('trial')
      .describe('Of the handler being edited, so that its saved version does not fire as well'),
    classHandler: z.boolean().default(false).describe('`this` is the target'),
    event: newEventSchema,
  })
  .meta({ id: 'EventTrial' });
export type EventTrial = z.infer<typeof eventTrialSchema>;

/** Runs an unsaved event handler. */
@Injectable()
export class EventTrials {
  constructor(private readonly events: Events) {}

  /** What is wrong with the request is refused here, and not reported as the script's failure. */
  async prepare(op: Operation, body: unknown): Promise<(dryRun: Operation) => Promise<void>> {
    const { id, script, module, classHandler, event } = parseShape(eventTrialSchema, body, 'trial');
    checkScript(op.config, { name: id, source: script, module });
    const occurrence = await occurrenceOf(op, withSentParams(event, (body as EventTrial).event));
    const target = occurrence.subject?.object as Component | undefined;
    const listener = { id, script, module, classId: classHandler ? target?.data.classId : undefined };
    const action = operationNamed(op.model, occurrence.name)?.action;
    return (dryRun) => this.events.run(dryRun, { listener, occurrence: { ...occurrence, action } });
  }
}
