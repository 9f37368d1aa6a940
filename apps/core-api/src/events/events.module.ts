import { Module } from '@nestjs/common';
import { definitionsController } from '../configuration/definitions.controller.js';
import { ASSET_KIND, EVENT_HANDLER_KIND, LIBRARY_KIND } from './event-kinds.js';
import { Events } from './events.js';

@Module({
  controllers: [
    definitionsController('eventhandlers', 'Events', EVENT_HANDLER_KIND),
    definitionsController('libraries', 'Libraries and assets', LIBRARY_KIND),
    definitionsController('assets', 'Libraries and assets', ASSET_KIND),
  ],
  providers: [Events],
  exports: [Events],
})
export class EventsModule {}
