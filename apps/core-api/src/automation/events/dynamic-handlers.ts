import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import { conflict, type EventHandler, type HandlerMode, invalid, quote, suggestion } from '#domain';
import type { EventSelector } from '#script-handlers';
import { Definitions } from '../../engine/definitions/definitions.js';
import { lockDefinitions } from '../../engine/definitions/definitions.repository.js';
import type { Operation } from '../../engine/operations/operation.js';
import { EVENT_HANDLERS } from './collections.js';
import { EVENT_HANDLER_KIND } from './event-kinds.js';
import { canonicalName, operationNamed } from './event-names.js';

export interface DynamicHandler {
  name: string;
  event: EventSelector;
  script: string;
  mode?: HandlerMode;
  module?: string;
}

function nameOf({ model }: Operation, event: EventSelector): string {
  return canonicalName(model, typeof event === 'string' ? event : `${event.cls}.${event.operation}`);
}

/** The event handlers that scripts make and remove. */
@Injectable()
export class DynamicHandlers {
  constructor(private readonly definitions: Definitions) {}

  async handle(op: Operation, { name, event, script, mode, module }: DynamicHandler): Promise<void> {
    const handler: EventHandler = {
      id: name,
      events: [nameOf(op, event)],
      script,
      dynamic: true,
      ...(typeof event !== 'string' && { cls: classNamed(op, event) }),
      ...(mode && { mode }),
      ...(module && { module }),
    };
    // Scripts often say it again on every run. That must not lock the scope's definitions each time.
    if (isDeepStrictEqual(op.config.get(EVENT_HANDLERS, name), handler)) return;
    await lockDefinitions(op);
    await this.definitions[this.find(op, name) ? 'update' : 'create'](op, EVENT_HANDLER_KIND, [handler]);
  }

  async unhandle(op: Operation, name: string): Promise<boolean> {
    if (!this.find(op, name)) return false;
    await lockDefinitions(op);
    if (!this.find(op, name)) return false;
    await this.definitions.delete(op, EVENT_HANDLER_KIND, [name]);
    return true;
  }

  list(op: Operation, wanted?: EventSelector): Pick<DynamicHandler, 'name' | 'event'>[] {
    return op.config
      .all(EVENT_HANDLERS)
      .filter(
        ({ dynamic, events }) => dynamic && (wanted === undefined || events?.includes(nameOf(op, wanted))),
      )
      .map(({ id, cls, events: [event = ''] = [] }) => ({
        name: id,
        event: cls === undefined ? event : { cls, operation: event.slice(cls.length + 1) },
      }));
  }

  private find(op: Operation, name: string): EventHandler | undefined {
    const handler = op.config.get(EVENT_HANDLERS, name);
    if (!handler || handler.dynamic) return handler;
    const reason = `The event handler ${quote(name)} was not made by a script, so no script may replace or remove it. Choose another name.`;
    throw conflict('F00000', reason);
  }
}

function classNamed({ model }: Operation, { cls, operation }: Exclude<EventSelector, string>): string {
  const id = model.classes.has(cls) ? cls : operationNamed(model, `${cls}.${operation}`)?.classId;
  if (id !== undefined) return id;
  throw invalid('F00009', `There is no class ${quote(cls)}.${suggestion(cls, model.classes.keys())}`, {
    field: 'cls',
  });
}
