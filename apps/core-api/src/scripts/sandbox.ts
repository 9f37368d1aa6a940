import { setTimeout as sleep } from 'node:timers/promises';
import { Inject, Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { clean, failed, SepalError } from '#domain';
import { SandboxPool, type RunRequest, type RunResult, type ScriptError } from '#script-handlers';
import type { RunOperation } from '../operations/operation.js';
import { SETTINGS, type Settings } from '../platform/settings.js';
import { Veto } from '../runs/outcome.js';
import { blame } from '../runs/runner.js';
import { HostMethods } from './host-methods.js';
import type { AuthoredScript } from './linking.js';

const INTERRUPT_PAUSE_MS = 50;

export type ScriptCall = Omit<RunRequest, 'script' | 'host' | 'timeoutMs' | 'lane'> & { script: AuthoredScript };

/** Runs a script for a handler's run: with its services, its deadline and its log. */
@Injectable()
export class Sandbox implements OnApplicationShutdown {
  private readonly pool: SandboxPool;

  constructor(
    private readonly methods: HostMethods,
    @Inject(SETTINGS) settings: Settings,
  ) {
    this.pool = new SandboxPool({ memoryMb: settings.scriptMemoryMb });
  }

  onApplicationShutdown(): Promise<void> {
    return this.pool.close();
  }

  /** Throws what the script threw, as a Veto or a failure that names the line. */
  async run(op: RunOperation, call: ScriptCall): Promise<RunResult> {
    const { record, deadline } = op.run;
    let pending: Promise<unknown> | undefined;
    let lastServiceError: SepalError | undefined;
    const host: RunRequest['host'] = async (method, args) => {
      try {
        return await (pending = this.methods.call(op, method, args));
      } catch (error) {
        if (error instanceof SepalError) lastServiceError = error;
        throw error;
      } finally {
        pending = undefined;
      }
    };

    const lane = op.run.nested ? 'nested' : op.transaction.background ? 'background' : 'request';
    let result: RunResult;
    try {
      result = await this.pool.run({ ...call, host, lane, timeoutMs: Math.max(1, deadline - Date.now()) });
    } finally {
      // The script was stopped in the middle of a service call. That must end before anything is rolled back.
      while (pending) {
        await op.db.interrupt();
        await Promise.race([Promise.allSettled([pending]), sleep(INTERRUPT_PAUSE_MS)]);
      }
    }

    record.logs.unshift(...result.logs);
    if (!result.error) return result;
    const error = errorOf(op, result.error, lastServiceError);
    record.error = { code: error.code, message: error.message, line: result.error.line };
    throw error;
  }
}

function errorOf(
  op: RunOperation,
  { kind, code, message, line, status, name }: ScriptError,
  lastServiceError?: SepalError,
): SepalError {
  const { handler } = op.run.record;
  if (kind === 'functional') return new Veto(code, clean(message), handler, line);
  if (kind === 'service') {
    // As it was thrown, so that a deeper handler's veto stays that handler's veto.
    const same = lastServiceError?.code === code && lastServiceError.reason.startsWith(message.slice(0, 100));
    return blame(
      same ? lastServiceError : new SepalError(code, status ?? 500, clean(message)),
      handler,
      line,
    );
  }
  const timeSetting = op.transaction.background ? 'SEPAL_ASYNC_TIMEOUT_MS' : 'SEPAL_SCRIPT_TIMEOUT_MS';
  const setting = kind === 'timeout' ? timeSetting : kind === 'memory' ? 'SEPAL_SCRIPT_MEMORY_MB' : undefined;
  const reason =
    setting && !message.includes(setting) ? `${message} The limit is set by ${setting}.` : message;
  return blame(failed(code, clean(reason), { errorName: name }), handler, line);
}
