import type { Component } from '#domain';
import type { Operation } from '../operations/operation.js';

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
