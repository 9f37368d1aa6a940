import { Raw } from 'typeorm';
import type { Component } from '#domain';
import type { Operation } from '../../engine/operations/operation.js';
import { notePartChanges, partTopic } from '../components/component-topics.js';
import { VersionEntity } from './documents.entities.js';

/** Oldest first. */
export async function versionsOf(op: Operation, document: string): Promise<Component[]> {
  await op.noteRead([partTopic('versions', document)]);
  const rows = await op.db
    .table(VersionEntity)
    .find({ where: { scope: op.scope, document }, order: { position: 'ASC' } });
  return rows.map(({ body }) => body);
}

export async function labelsOf(op: Operation, document: string): Promise<string[]> {
  const rows = await op.db
    .table(VersionEntity)
    .createQueryBuilder()
    .select("body->>'versionLabel'", 'label')
    .where({ scope: op.scope, document })
    .orderBy('position')
    .getRawMany<{ label: string }>();
  return rows.map(({ label }) => label);
}

export async function findVersionOfClass(op: Operation, classId: string): Promise<Component | undefined> {
  const body = Raw((column) => `${column} -> 'data' ->> 'classId' = :classId`, { classId });
  return (await op.db.table(VersionEntity).findOneBy({ scope: op.scope, body }))?.body;
}

/** The versions that hold a tag, a page at a time. */
export async function* versionsWithTag(op: Operation, tag: string): AsyncGenerator<Component[]> {
  for (let after = { document: '0', position: '0' }; ;) {
    const page = await op.db.execute<typeof after & { body: Component }>(
      `SELECT document, position, body FROM document_versions
       WHERE scope = $1 AND (document, position) > ($2, $3) AND jsonb_path_query_array(body, '$.tags[*].name') ? $4
       ORDER BY document, position LIMIT 1000`,
      [op.scope, after.document, after.position, tag],
    );
    const last = page.at(-1);
    if (!last) return;
    yield page.map(({ body }) => body);
    after = last;
  }
}

export async function insertVersion(op: Operation, document: string, version: Component): Promise<void> {
  await op.db.table(VersionEntity).insert({ scope: op.scope, document, body: version as object });
}

export async function deleteVersions(op: Operation, document: string, ids: readonly string[]): Promise<void> {
  notePartChanges(op, 'versions', [document]);
  const body = Raw((column) => `${column}->>'id' = ANY(:ids)`, { ids });
  await op.db.table(VersionEntity).delete({ scope: op.scope, document, body });
}
