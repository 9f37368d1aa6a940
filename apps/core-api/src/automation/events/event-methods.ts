import { Injectable } from '@nestjs/common';
import { z } from 'zod';
import { eventNameSchema, HANDLER_MODES, idSchema, newEventSchema } from '#domain';
import { scriptOfFunction } from '#script-handlers';
import { noteDefinitionsRead } from '../../engine/definitions/definitions.repository.js';
import { parseJson } from '../../platform/http/parameters.js';
import { text } from '../scripts/host-arguments.js';
import { HostMethods } from '../scripts/host-methods.js';
import { moduleOf } from '../scripts/sandbox.js';
import { assetAt, contentOf, named } from './assets.js';
import { ASSETS } from './collections.js';
import { DynamicHandlers } from './dynamic-handlers.js';
import { Environment } from './environment.js';
import { Events } from './events.js';
import { Scheduler } from './scheduler.js';

const component = z.looseObject({}).optional();
const params = text.transform((json) => parseJson(json, 'params')).pipe(z.record(text, z.unknown()));
const event = newEventSchema.extend({ params, unstored: component, object: component });
const selector = z.union([eventNameSchema, z.object({ cls: idSchema, operation: eventNameSchema })]);
const handler = z.object({ text, globals: z.array(text), mode: z.enum(HANDLER_MODES).optional() });

/** The server's side of `api.events`, `api.assets` and `context.env`. */
@Injectable()
export class EventMethods {
  constructor(
    methods: HostMethods,
    events: Events,
    scheduler: Scheduler,
    dynamic: DynamicHandlers,
    environment: Environment,
  ) {
    methods.add('raiseEvent', [event], (op, given) => events.raise(op, given));
    methods.add(
      'scheduleEvent',
      [event, text],
      async (op, given, when) => (await scheduler.schedule(op, given, when)).id,
    );
    methods.add('unscheduleEvent', [text], (op, id) => scheduler.cancel(op, id));

    methods.add(
      'handleEvent',
      [idSchema, selector, handler],
      (op, name, on, { text: source, globals, mode }) =>
        dynamic.handle(op, {
          name,
          event: on,
          script: scriptOfFunction(source, globals),
          mode,
          module: moduleOf(op),
        }),
    );
    methods.add('getEventHandlers', [selector.optional()], async (op, on) => {
      await noteDefinitionsRead(op);
      return dynamic.list(op, on);
    });
    methods.add('unhandleEvent', [idSchema], (op, name) => dynamic.unhandle(op, name));

    methods.add('getAsset', [text], async (op, path) => {
      const asset = assetAt(op, path, moduleOf(op));
      return { contentType: asset.contentType, content: (await contentOf(op, asset)).toString('base64') };
    });
    methods.add('findAssets', [text], (op, name) => named(op.config.all(ASSETS), name));
    methods.add('getEnvironment', [], (op) => environment.read(op));
  }
}
