import pg, { type Connection, type PoolClient, type QueryConfig, type QueryResult } from 'pg';

/** What pg's client calls on a query, beyond what its declarations show. It is why pg's version is pinned. */
interface QueryHooks {
  submit(connection: Connection): void;
  handleDataRow(message: unknown): void;
  handleCommandComplete(message: unknown, connection: Connection): void;
}
type Callback = (error: Error | null, result: QueryResult) => void;

const Query = pg.Query as unknown as new (text: string, callback: Callback) => QueryHooks;
const { prepareValue } = (pg as unknown as { utils: { prepareValue: (value: unknown) => string | null } })
  .utils;

const preparedNames = new WeakMap<PoolClient, Set<string>>();

/**
 * Statements that leave together and are answered together. pg's own pipelining ends each with a Sync,
 * at which Postgres flushes and wakes this process; here one Sync ends them all. A failure skips the rest.
 */
export class Convoy extends Query {
  /** That of the last statement. */
  readonly result: Promise<QueryResult>;
  private completed = 0;
  private readonly prepared: Set<string>;
  private readonly parameters: (string | null)[][];

  constructor(
    client: PoolClient,
    private readonly statements: readonly QueryConfig[],
  ) {
    let settle!: Callback;
    const result = new Promise<QueryResult>((resolve, reject) => {
      settle = (error, last) => (error ? reject(error) : resolve(last));
    });
    super('', settle);
    this.result = result;
    this.parameters = statements.map(({ values = [] }) => values.map((value) => prepareValue(value)));
    this.prepared = preparedNames.get(client) ?? new Set();
    preparedNames.set(client, this.prepared);
    client.query(this);
  }

  /** Whether this error proves that fewer than so many ran. A lost connection proves nothing. */
  stoppedBefore(count: number, error: unknown): boolean {
    return error instanceof pg.DatabaseError && this.completed < count;
  }

  override submit(connection: Connection): void {
    connection.stream.cork();
    for (const [at, { name, text }] of this.statements.entries()) {
      // Apart from the names that pg keeps track of.
      const statement = name ? `convoy ${name}` : '';
      if (!name || !this.prepared.has(name)) {
        // It may be there already, from a convoy that failed. Closing one that is not is no error.
        if (name) connection.close({ type: 'S', name: statement }, true);
        connection.parse({ name: statement, text, types: [] }, true);
      }
      connection.bind({ statement, values: this.parameters[at] }, true);
      if (at === this.statements.length - 1) connection.describe({ type: 'P' }, true);
      connection.execute({}, true);
    }
    connection.sync();
    connection.stream.uncork();
  }

  override handleDataRow(message: unknown): void {
    if (this.completed === this.statements.length - 1) super.handleDataRow(message);
  }

  override handleCommandComplete(message: unknown, connection: Connection): void {
    const name = this.statements[this.completed++]?.name;
    if (name) this.prepared.add(name);
    if (this.completed === this.statements.length) super.handleCommandComplete(message, connection);
  }
}
