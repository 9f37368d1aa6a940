import { Module } from '@nestjs/common';
import { definitionsController } from '../../engine/definitions/definitions.controller.js';
import { EventsModule } from '../events/events.module.js';
import { ScriptsModule } from '../scripts/scripts.module.js';
import { Authorizations } from './authorizations.js';
import { ConnectorCalls } from './connector-calls.js';
import { CONNECTOR_KIND } from './connector-kind.js';
import { ConnectorMethods } from './connector-methods.js';
import { ConnectorStep } from './connector-step.js';
import { ConnectorSweeper } from './connector-sweeper.js';
import { ConnectorsController } from './connectors.controller.js';
import { HooksController } from './hooks.controller.js';
import { ResultEvents } from './result-events.js';
import { TestCalls } from './test-calls.js';
import { Usages } from './usages.js';
import { WebhookGate } from './webhook-gate.js';
import { Webhooks } from './webhooks.js';

@Module({
  imports: [EventsModule, ScriptsModule],
  controllers: [
    definitionsController('connectors', 'Connectors', CONNECTOR_KIND),
    ConnectorsController,
    HooksController,
  ],
  providers: [
    Usages,
    ResultEvents,
    ConnectorCalls,
    ConnectorStep,
    ConnectorMethods,
    TestCalls,
    Authorizations,
    WebhookGate,
    Webhooks,
    ConnectorSweeper,
  ],
})
export class ConnectorsModule {}
