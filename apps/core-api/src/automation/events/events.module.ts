import { Module } from '@nestjs/common';
import { definitionsController } from '../../engine/definitions/definitions.controller.js';
import { ScriptsModule } from '../scripts/scripts.module.js';
import { DynamicHandlers } from './dynamic-handlers.js';
import { Environment, ENVIRONMENT_KIND } from './environment.js';
import { ASSET_KIND, EVENT_HANDLER_KIND, LIBRARY_KIND } from './event-kinds.js';
import { EventMethods } from './event-methods.js';
import { EventTrials } from './event-trials.js';
import { EventsController } from './events.controller.js';
import { Events } from './events.js';
import { ModuleFilesController } from './module-files.controller.js';
import { Scheduler } from './scheduler.js';

@Module({
  imports: [ScriptsModule],
  controllers: [
    EventsController,
    ModuleFilesController,
    definitionsController('eventhandlers', 'Events', EVENT_HANDLER_KIND),
    definitionsController('libraries', 'Libraries and assets', LIBRARY_KIND),
    definitionsController('assets', 'Libraries and assets', ASSET_KIND),
    definitionsController('environment', 'Environment', ENVIRONMENT_KIND),
  ],
  providers: [Events, Scheduler, DynamicHandlers, Environment, EventTrials, EventMethods],
  exports: [Events, Environment],
})
export class EventsModule {}
