import type { Component } from '#domain';
import type { Operation } from '../../engine/operations/operation.js';

/** Oldest first. */
export async function versionsOf(op: Operation, document: string): Promise<Component[]> {
  const rows = await op.db.query<{ body: Component }>(
    'SELECT body FROM document_versions WHERE scope = $1 AND document = $2 ORDER BY position',
    [op.scope, document],
  );
  return rows.map(({ body }) => body);
}

export async function labelsOf(op: Operation, document: string): Promise<string[]> {
  const rows = await op.db.query<{ label: string }>(
    "SELECT body->>'versionLabel' AS label FROM document_versions WHERE scope = $1 AND document = $2 ORDER BY position",
    [op.scope, document],
  );
  return rows.map(({ label }) => label);
}

export async function findVersionOfClass(op: Operation, classId: string): Promise<Component | undefined> {
  const [row] = await op.db.execute<{ body: Component }>(
    "SELECT body FROM document_versions WHERE scope = $1 AND body->'data'->>'classId' = $2 LIMIT 1",
    [op.scope, classId],
  );
  return row?.body;
}

/** The versions that hold a tag, a page at a time. */
export async function* versionsWithTag(op: Operation, tag: string): AsyncGenerator<Component[]> {
  for (let after = { document: '0', position: '0' }; ;) {
    const page = await op.db.execute<typeof after & { body: Component }>(
      `SELECT document, position, body FROM document_versions
       WHERE scope = $1 AND (document, position) > ($2, $3) AND body->'tags' @> $4
       ORDER BY document, position LIMIT 1000`,
      [op.scope, after.document, after.position, JSON.stringify([{ name: tag }])],
    );
    const last = page.at(-1);
    if (!last) return;
    yield page.map(({ body }) => body);
    after = last;
  }
}

export async function insertVersion(op: Operation, document: string, version: Component): Promise<void> {
  await op.db.query('INSERT INTO document_versions (scope, document, body) VALUES ($1, $2, $3)', [
    op.scope,
    document,
    version,
  ]);
}

export async function deleteVersions(op: Operation, document: string, ids: readonly string[]): Promise<void> {
  await op.db.query(
    "DELETE FROM document_versions WHERE scope = $1 AND document = $2 AND body->>'id' = ANY($3)",
    [op.scope, document, ids],
  );
}
