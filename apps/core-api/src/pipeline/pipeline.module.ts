import { Global, Module } from '@nestjs/common';
import { Definitions } from '../configuration/definitions.js';
import { ScopeConfigs } from '../configuration/scope-configs.js';
import { Operations } from '../operations/operations.js';
import { JobsController } from '../queue/jobs.controller.js';
import { QueueWorker } from '../queue/queue-worker.js';
import { Queue } from '../queue/queue.js';
import { RecordedCalls } from '../runs/recorded-calls.js';
import { RunLog } from '../runs/run-log.js';
import { Runner } from '../runs/runner.js';
import { RunsController } from '../runs/runs.controller.js';
import { AsyncHandlers } from './async-handlers.js';
import { HandlerInvoker } from './handler-invoker.js';
import { HandlerKinds } from './handler-kinds.js';
import { Pipeline } from './pipeline.js';

const SHARED = [
  ScopeConfigs,
  Definitions,
  Operations,
  RunLog,
  Runner,
  RecordedCalls,
  Queue,
  HandlerKinds,
  HandlerInvoker,
  Pipeline,
];

/** The mechanisms that every feature joins: transactions, the pipeline, the queue and the run log. */
@Global()
@Module({
  controllers: [JobsController, RunsController],
  providers: [...SHARED, QueueWorker, AsyncHandlers],
  exports: SHARED,
})
export class PipelineModule {}
