import type { Pool, PoolClient, QueryConfig, QueryResult } from 'pg';
import { SepalError } from '#domain';
import { explainDatabaseError, isDeadlock } from './database-errors.js';

const statementNames = new Map<string, string>();

function nameOf(text: string): string {
  let name = statementNames.get(text);
  if (!name) statementNames.set(text, (name = `s${statementNames.size}`));
  return name;
}

/**
 * One operation's way to the database. Until `begin`, each statement borrows a pooled connection;
 * from then on all of them, the handlers' too, run in one transaction on one connection.
 */
export class Session {
  private client?: PoolClient;
  private savepoints = 0;
  /** Savepoints are sent only when a statement follows, so a handler that stays in memory costs none. */
  private sentSavepoints = 0;
  private running = 0;

  constructor(
    private readonly pool: Pool,
    private readonly side: Pool = pool,
  ) {}

  get inTransaction(): boolean {
    return this.client !== undefined;
  }

  /** For constant SQL, which each connection parses and plans once. */
  query<Row>(text: string, values: unknown[] = []): Promise<Row[]> {
    return this.rows({ name: nameOf(text), text, values });
  }

  /** For SQL that is put together for one use, or whose best plan depends on its values. */
  readonly execute = <Row>(text: string, values: unknown[] = []): Promise<Row[]> =>
    this.rows({ text, values });

  /** Opens the transaction. `statements` go in the same round trip; the rows of the last are returned. */
  async begin<Row>(statements: string): Promise<Row[]> {
    this.client = await this.pool.connect().catch(rethrowExplained);
    const results = (await this.client
      .query(`BEGIN; ${statements}`)
      .catch(rethrowExplained)) as unknown as QueryResult[];
    return (results.at(-1)?.rows ?? []) as Row[];
  }

  /** If `work` throws, its statements are undone and the transaction stays usable. */
  async savepoint<T>(work: () => Promise<T>): Promise<T> {
    const level = ++this.savepoints;
    let result: T;
    try {
      result = await work();
    } catch (error) {
      await this.leaveSavepoint(level, `ROLLBACK TO s${level}; RELEASE s${level}`);
      throw error;
    }
    await this.leaveSavepoint(level, `RELEASE s${level}`);
    return result;
  }

  /** Cancels the statement under way, if there is one. */
  async interrupt(): Promise<void> {
    const backend = (this.client as { processID?: number } | undefined)?.processID;
    if (this.running > 0 && backend) await this.side.query('SELECT pg_cancel_backend($1)', [backend]);
  }

  async commit(): Promise<void> {
    if (!this.client) return;
    const { command } = await this.client.query('COMMIT').catch(rethrowExplained);
    // Postgres answers the COMMIT of a failed transaction with a plain ROLLBACK, not with an error.
    if (command !== 'COMMIT') throw new Error('The transaction had failed, and was rolled back.');
    this.release(false);
  }

  async rollback(): Promise<void> {
    const broken = await this.client?.query('ROLLBACK').then(
      () => false,
      () => true,
    );
    this.release(broken === true);
  }

  private release(broken: boolean): void {
    this.client?.release(broken);
    this.client = undefined;
  }

  private async leaveSavepoint(level: number, statement: string): Promise<void> {
    this.savepoints = level - 1;
    if (this.sentSavepoints < level) return;
    this.sentSavepoints = level - 1;
    await this.client?.query(statement);
  }

  private async rows<Row>(statement: QueryConfig): Promise<Row[]> {
    this.running++;
    try {
      if (this.client && this.sentSavepoints < this.savepoints) {
        let text = '';
        while (this.sentSavepoints < this.savepoints) text += `SAVEPOINT s${++this.sentSavepoints};`;
        await this.client.query(text);
      }
      return (await (this.client ?? this.pool).query(statement)).rows as Row[];
    } catch (error) {
      return rethrowExplained(error);
    } finally {
      this.running--;
    }
  }
}

/** A deadlock stays what it is, so that no handler can swallow it and the whole operation is tried again. */
function rethrowExplained(error: unknown): never {
  if (error instanceof SepalError || isDeadlock(error)) throw error;
  throw explainDatabaseError(error) ?? error;
}
