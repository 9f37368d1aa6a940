import { Injectable } from '@nestjs/common';
import { type Component, eventHandlerSchema, idSchema, type NewEvent, newEventSchema } from '#domain';
import type { Operation } from '../../engine/operations/operation.js';
import { Bool, Shaped } from '../../platform/http/dto.js';
import { IsOptional } from '../../platform/validation.js';
import { checkScript } from '../scripts/linking.js';
import { operationNamed } from './event-names.js';
import { Events } from './events.js';
import { occurrenceOf, withSentParams } from './occurrence.js';

export class EventTrial {
  static readonly schemaName = 'EventTrial';

  @Shaped(eventHandlerSchema.shape.script) script!: string;
  @IsOptional() @Shaped(eventHandlerSchema.shape.module) module?: string;

  @Shaped(idSchema.describe('Of the handler being edited, so that its saved version does not fire as well'))
  id = 'trial';

  @Bool('`this` is the target') classHandler = false;
  @Shaped(newEventSchema, withSentParams) event!: NewEvent;
}

/** Runs an unsaved event handler. */
@Injectable()
export class EventTrials {
  constructor(private readonly events: Events) {}

  /** What is wrong with the request is refused here, and not reported as the script's failure. */
  async prepare(op: Operation, trial: EventTrial): Promise<(dryRun: Operation) => Promise<void>> {
    const { id, script, module, classHandler, event } = trial;
    checkScript(op.config, { name: id, source: script, module });
    const occurrence = await occurrenceOf(op, event);
    const target = occurrence.subject?.object as Component | undefined;
    const listener = { id, script, module, classId: classHandler ? target?.data.classId : undefined };
    const action = operationNamed(op.model, occurrence.name)?.action;
    return (dryRun) => this.events.run(dryRun, { listener, occurrence: { ...occurrence, action } });
  }
}
