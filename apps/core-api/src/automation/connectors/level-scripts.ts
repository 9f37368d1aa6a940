import type { LevelScript, ScriptResult, Variables } from '#connectors';
import { quote, SepalError } from '#domain';
import { SCRIPT_LIMITS, type OperationInput } from '#script-handlers';
import type { RunOperation } from '../../engine/operations/operation.js';
import type { HandlerEdits } from '../../engine/pipeline/handler-kinds.js';
import { Veto } from '../../engine/run-log/outcome.js';
import type { Sandbox } from '../scripts/sandbox.js';

/** Runs the many scripts of one connector run in the sandbox, as if they were one handler. */
export class LevelScripts {
  /** What they have changed of the operation. Each sees the changes of those before it. */
  readonly edits: HandlerEdits = {};

  constructor(
    private readonly sandbox: Sandbox,
    private readonly op: RunOperation,
    private readonly operation?: OperationInput,
  ) {}

  async run(
    { level, id, source, module }: LevelScript,
    event: string,
    variables: Variables,
  ): Promise<ScriptResult> {
    const { op, edits } = this;
    const { record } = op.run;
    // The sandbox puts a script's lines first in the log.
    const earlier = record.logs.splice(0);
    try {
      const { component, request, response, ...result } = await this.sandbox.run(op, {
        script: {
          name: id,
          source,
          module,
        },
        operation: {
          scope: op.scope,
          user: op.user,
          requestId: op.cause.requestId,
          ...this.operation,
          ...edits,
        },
        variables,
        call: event,
      });
      Object.assign(edits, component && { component }, request && { request }, response && { response });
      return result;
    } catch (error) {
      // The call may yet recover. If it does not, the runner records the error.
      record.error = null;
      if (!(error instanceof SepalError) || error instanceof Veto) throw error;
      const { code, status, reason, details } = error;
      throw new SepalError(code, status, `${reason} (in ${event} of the ${level} ${quote(id)})`, details);
    } finally {
      record.logs = [...earlier, ...record.logs];
      if (record.logs.length > SCRIPT_LIMITS.logLines) {
        record.logs.length = SCRIPT_LIMITS.logLines;
        record.logs.push({ level: 'WARN', message: 'The log is full. Later lines are dropped.' });
      }
    }
  }
}
