import { Injectable } from '@nestjs/common';
import { z } from 'zod';
import { type CallResult, exchangeSchema, Trace } from '#connectors';
import { SepalError } from '#domain';
import type { Operation } from '../../engine/operations/operation.js';
import { Runner } from '../../engine/pipeline/runner.js';
import { maskJson } from '../../engine/run-log/masking.js';
import { runSchema } from '../../engine/run-log/run.js';
import { parseCall } from './call-input.js';
import { calleeIn, ConnectorCalls, connectorHeading } from './connector-calls.js';

export const callReportSchema = z
  .object({
    outcome: z.enum(['SUCCESS', 'WARNING', 'ERROR']),
    response: z.unknown(),
    exit: z.boolean().nullable().describe('Null after an error, and in a dry run'),
    status: z.int().optional().describe('Of the last reply'),
    error: runSchema.shape.error,
    exchanges: z.array(exchangeSchema).describe('Each request with its response'),
    logs: runSchema.shape.logs,
  })
  .meta({ id: 'ConnectorCallReport' });
export type CallReport = z.infer<typeof callReportSchema>;

/** A real call, made from the API, with an account of all that was said. */
@Injectable()
export class TestCalls {
  constructor(
    private readonly runner: Runner,
    private readonly calls: ConnectorCalls,
  ) {}

  async run(op: Operation, id: string, method: string, body: unknown): Promise<CallReport> {
    const callee = calleeIn(op.config, id, method);
    const input = parseCall(body);
    const trace = new Trace(true);
    const { runs, secrets } = op.transaction;
    const first = runs.length;
    let result: CallResult | undefined;
    try {
      await this.runner.run(op, connectorHeading(`${id}/${method}`, 'CALL'), (acting) =>
        this.calls.call(acting, callee, input, {
          context: 'TestCall',
          trace,
          onResult: (got) => (result = got),
        }),
      );
    } catch (error) {
      if (!(error instanceof SepalError) || error.status === 503) throw error;
    }
    const { error = null, logs = [] } = runs[first] ?? {};
    return {
      outcome: error || !result ? 'ERROR' : result.outcome,
      response: maskJson(result?.response ?? null, secrets),
      exit: error ? null : (result?.exit ?? null),
      status: result?.status,
      error,
      // Again, since a later step may have shown what an earlier one held to be a secret.
      exchanges: maskJson(trace.exchanges, secrets),
      logs,
    };
  }
}
