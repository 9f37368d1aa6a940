import type { PoolClient, QueryConfig } from 'pg';

const names = new Map<string, string>();

/** Named, so that each connection parses and plans it once. */
export function constant(text: string, values: unknown[] = []): QueryConfig {
  let name = names.get(text);
  if (!name) names.set(text, (name = `s${names.size}`));
  return { name, text, values };
}

export const BEGIN = constant('BEGIN');
export const COMMIT = constant('COMMIT');

/** Gives the connection back to its pool, or closes it if it cannot even roll back. */
export async function rollBackAndRelease(client: PoolClient): Promise<void> {
  const broken = await client.query('ROLLBACK').then(
    () => false,
    () => true,
  );
  client.release(broken);
}
