import { setTimeout as sleep } from 'node:timers/promises';
import { Inject, Injectable } from '@nestjs/common';
import { type Caller, type Claims, isAdministrator, SepalError, unavailable } from '#domain';
import { explainDatabaseError, isDeadlock } from '../../platform/database/database-errors.js';
import { Database } from '../../platform/database/database.js';
import { Session } from '../../platform/database/session.js';
import { SETTINGS, type Settings } from '../../platform/settings.js';
import type { ScopeConfig } from '../configuration/scope-config.js';
import { ScopeConfigs } from '../configuration/scope-configs.js';
import { maskJson } from '../run-log/masking.js';
import { outcomeOf } from '../run-log/outcome.js';
import { RunLog } from '../run-log/run-log.js';
import type { Outcome, Run } from '../run-log/run.js';
import { Operation } from './operation.js';
import { Transaction, type TransactionOptions } from './transaction.js';

const DEADLOCK_ATTEMPTS = 3;

/** Who asks for an operation, and how. */
export interface Origin extends TransactionOptions {
  config: ScopeConfig;
  caller: Caller;
  requestId: string;
  /** Those of the caller's token, if there is one. */
  claims?: Claims;
  /** Takes the reply headers that handlers set. */
  setHeader?: (name: string, value: string) => void;
}

export interface DryRunReport<T> {
  outcome: Outcome;
  result: T | null;
  error: { code: string; status: number; message: string; handler?: string; line?: number } | null;
  /** For administrators only. */
  runs?: Run[];
}

export type Work<T> = (op: Operation) => Promise<T> | T;

/** The one place where transactions begin and end. */
@Injectable()
export class Operations {
  constructor(
    private readonly database: Database,
    private readonly configs: ScopeConfigs,
    private readonly runLog: RunLog,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  /** Work that needs no transaction unless a handler runs. It is never a dry run, which would get around handlers. */
  read<T>(origin: Origin, work: Work<T>): Promise<T> {
    return this.run(origin.dryRun ? { ...origin, dryRun: false } : origin, work);
  }

  /** Work in one transaction. After a deadlock it is run again, so it must not use up its input. */
  transact<T>(origin: Origin, work: Work<T>): Promise<T> {
    return this.run(origin, async (op) => {
      await op.transaction.begin();
      return work(op);
    });
  }

  /** What a route that writes answers: the result, or the report of a dry run. */
  write<T>(origin: Origin, work: Work<T>): Promise<T | DryRunReport<T>> {
    return origin.dryRun ? this.dryRun(origin, work) : this.transactOptimistically(origin, work);
  }

  /** As `transact`, for a request whose definitions were checked a moment ago. If they have changed, it starts again. */
  async transactOptimistically<T>(origin: Origin, work: Work<T>): Promise<T> {
    let db: Session | undefined;
    try {
      return await this.run(origin, async (op) => {
        db = op.db;
        await op.transaction.beginOptimistically();
        return work(op);
      });
    } catch (error) {
      if (db?.openingFailed) return this.transact(origin, work);
      throw error;
    }
  }

  /** Runs all of the work, rolls it back and reports what it would have done. */
  async dryRun<T>(origin: Origin, work: Work<T>): Promise<DryRunReport<T>> {
    let runs: Run[] = [];
    const withRuns = (report: DryRunReport<T>): DryRunReport<T> =>
      isAdministrator(origin.caller) ? { ...report, runs } : report;
    try {
      const result = await this.transact({ ...origin, dryRun: true }, async (op) => {
        const { transaction } = op;
        runs = transaction.runs;
        const done = (await transaction.attempt(async () => work(op))) ?? null;
        return transaction.secrets.size > 0 ? maskJson(done, transaction.secrets) : done;
      });
      return withRuns({ outcome: 'OK', result, error: null });
    } catch (error) {
      if (!(error instanceof SepalError) || error.status === 503) throw error;
      const { code, status, message, details } = error;
      const { handler, line } = details;
      return withRuns({
        outcome: outcomeOf(error),
        result: null,
        error: { code, status, message, handler, line },
      });
    }
  }

  private async run<T>(origin: Origin, work: Work<T>): Promise<T> {
    for (let attempt = 1; ; attempt++) {
      const op = this.open(origin);
      const { transaction } = op;
      try {
        const result = await work(op);
        await this.finish(transaction, !origin.dryRun);
        for (const [name, value] of transaction.replyHeaders) origin.setHeader?.(name, value);
        return result;
      } catch (error) {
        await this.finish(transaction, false);
        if (!isDeadlock(error)) throw error;
        if (transaction.calledOut || attempt === DEADLOCK_ATTEMPTS)
          throw explainDatabaseError(error) ?? error;
        await sleep(Math.random() * 50 * attempt);
      }
    }
  }

  private open(origin: Origin): Operation {
    const pool = origin.background ? this.database.jobs : this.database.requests;
    if (pool.waitingCount >= this.settings.maxWaitingRequests) {
      throw unavailable('T00000', 'The server is overloaded. Try again shortly.', { retryAfterSeconds: 1 });
    }
    const transaction = new Transaction(this.database.session(pool), origin.config, this.configs, origin);
    const claims = origin.claims?.account === undefined ? origin.claims : undefined;
    return new Operation(transaction, origin.caller, {
      requestId: origin.requestId,
      chain: [],
      runId: null,
      claims,
    });
  }

  private async finish(transaction: Transaction, commit: boolean): Promise<void> {
    await (commit ? transaction.db.commit() : transaction.db.rollback());
    for (const cleanup of transaction.cleanups) await cleanup();
    // The runs of a transaction that never opened had no effect, and are about to be made again.
    if (transaction.dryRun || transaction.db.openingFailed) return;
    if (!commit) for (const run of transaction.runs) run.rolledBack = true;
    this.runLog.record(transaction.config.scope, transaction.runs);
  }
}
