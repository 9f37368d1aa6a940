import pg, { type PoolClient, type QueryConfig, type QueryResult } from 'pg';

const names = new Map<string, string>();

/** Named, so that each connection parses and plans it once. */
export function constant(text: string, values: unknown[] = []): QueryConfig {
  let name = names.get(text);
  if (!name) names.set(text, (name = `s${names.size}`));
  return { name, text, values };
}

export const BEGIN = constant('BEGIN');
export const COMMIT = constant('COMMIT');

/**
 * Pipelines statements of one transaction: they leave in one write, and the last one's result is the answer.
 * When Postgres refuses one, `onRefusal` is told which, and the transaction has failed. A lost connection proves nothing.
 */
export async function sendTogether(
  client: PoolClient,
  statements: readonly QueryConfig[],
  onRefusal: (index: number) => void,
): Promise<QueryResult> {
  const { stream } = client.connection;
  stream.cork();
  const sent = statements.map((statement) => client.query(statement));
  stream.uncork();
  let last: QueryResult | undefined;
  for (const [index, outcome] of (await Promise.allSettled(sent)).entries()) {
    if (outcome.status === 'rejected') {
      if (outcome.reason instanceof pg.DatabaseError) onRefusal(index);
      throw outcome.reason;
    }
    last = outcome.value;
  }
  return last as QueryResult;
}

/** Gives the connection back to its pool, or closes it if it cannot even roll back. */
export async function rollBackAndRelease(client: PoolClient): Promise<void> {
  const broken = await client.query('ROLLBACK').then(
    () => false,
    () => true,
  );
  client.release(broken);
}
