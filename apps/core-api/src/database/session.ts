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
  /** Statements that leave with the next one, in one round trip. A savepoint that none follows is never sent. */
  private outbox: QueryConfig[] = [];
  private running = 0;
  /** The start of the transaction, until it is sent. */
  private opening?: QueryConfig;
  /** The statements of `beginLater` failed, and so did all that followed. */
  openingFailed = false;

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

  /** For constant SQL whose result nobody needs. Later statements see its effect, and fail if it does. */
  async defer(text: string, values: unknown[]): Promise<void> {
    if (this.client) this.outbox.push({ name: nameOf(text), text, values });
    else await this.query(text, values);
  }

  /** Opens the transaction. `statements` go in the same round trip; the rows of the last are returned. */
  async begin<Row>(statements: string): Promise<Row[]> {
    this.client = await this.pool.connect().catch(rethrowExplained);
    const results = (await this.client
      .query(`BEGIN; ${statements}`)
      .catch(rethrowExplained)) as unknown as QueryResult[];
    return (results.at(-1)?.rows ?? []) as Row[];
  }

  /** Takes a connection, and opens the transaction in the round trip of its first statement. */
  async beginLater(statements: string): Promise<void> {
    this.client = await this.pool.connect().catch(rethrowExplained);
    this.opening = { text: `BEGIN; ${statements}` };
  }

  /** Sees that the transaction is really open. */
  async confirm(): Promise<void> {
    if (this.opening) await this.query('SELECT');
    if (this.openingFailed) throw new Error('The transaction could not be opened.');
  }

  /** If `work` throws, its statements are undone and the transaction stays usable. */
  async savepoint<T>(work: () => Promise<T>): Promise<T> {
    const name = `s${++this.savepoints}`;
    const opening = { text: `SAVEPOINT ${name}` };
    this.outbox.push(opening);
    try {
      const result = await work();
      const unsent = this.outbox.indexOf(opening);
      if (unsent >= 0) this.outbox.splice(unsent, 1);
      else this.outbox.push({ text: `RELEASE ${name}` });
      return result;
    } catch (error) {
      const unsent = this.outbox.indexOf(opening);
      this.outbox.length = Math.max(unsent, 0);
      if (unsent < 0)
        await this.client?.query(`ROLLBACK TO ${name}; RELEASE ${name}`).catch(rethrowExplained);
      throw error;
    } finally {
      this.savepoints--;
    }
  }

  /** Cancels the statement under way, if there is one. */
  async interrupt(): Promise<void> {
    const backend = (this.client as { processID?: number } | undefined)?.processID;
    if (this.running > 0 && backend) await this.side.query('SELECT pg_cancel_backend($1)', [backend]);
  }

  async commit(): Promise<void> {
    if (!this.client) return;
    const { command } = await this.send(this.client, { text: 'COMMIT' }).catch(rethrowExplained);
    // Postgres answers the COMMIT of a failed transaction with a plain ROLLBACK, not with an error.
    if (command !== 'COMMIT') throw new Error('The transaction had failed, and was rolled back.');
    this.release(false);
  }

  async rollback(): Promise<void> {
    const open = this.opening ? undefined : this.client;
    const broken = await open?.query('ROLLBACK').then(
      () => false,
      () => true,
    );
    this.release(broken === true);
  }

  private release(broken: boolean): void {
    this.client?.release(broken);
    this.client = this.opening = undefined;
    this.outbox = [];
  }

  /** The connection is pipelined, so it takes statements without waiting for the answers to earlier ones. */
  private async send(client: PoolClient, statement: QueryConfig): Promise<QueryResult> {
    const { opening } = this;
    if (!opening && this.outbox.length === 0) return client.query(statement);
    this.opening = undefined;
    const { stream } = client.connection;
    stream.cork();
    const opened = opening && client.query(opening);
    const sent = [...this.outbox.splice(0), statement].map((each) => client.query(each));
    stream.uncork();
    const results = Promise.all(sent);
    await opened?.catch((error: unknown) => {
      this.openingFailed = true;
      results.catch(() => undefined);
      throw error;
    });
    return (await results).at(-1) as QueryResult;
  }

  private async rows<Row>(statement: QueryConfig): Promise<Row[]> {
    this.running++;
    try {
      return (await (this.client ? this.send(this.client, statement) : this.pool.query(statement)))
        .rows as Row[];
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
