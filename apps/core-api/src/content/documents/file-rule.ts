import { Injectable } from '@nestjs/common';
import {
  absent,
  type Component,
  type ComponentInput,
  type DocumentFile,
  type FileEntry,
  firstRepeated,
  invalid,
  isAdministrator,
  quote,
} from '#domain';
import type { Operation } from '../../engine/operations/operation.js';
import type { OperationEvent } from '../../engine/pipeline/event.js';
import { requirePermission } from '../components/component-access.js';
import { type ComponentRule, ComponentRules } from '../components/component-rules.js';
import type { ComponentWrite } from '../components/component-write.js';
import type { StoredComponent } from '../components/components.repository.js';
import { fileIdOf, formatCodeOf, noSuchUpload, UPLOAD_PREFIX } from '../files/file-store.js';
import { attachFile, findFile, releaseFilesOf, releaseUnusedFiles } from '../files/files.repository.js';
import { dropText } from '../text/text.repository.js';

export function noSuchFile(id: string, toError = absent): Error {
  return toError('F00704', `The document has no file ${quote(id)}. Name one of its files, or an upload.`, {
    field: 'files',
  });
}

/** The files of `document` that `other` does not have. */
export function filesNotIn(document: Component | undefined, other: Component | undefined): DocumentFile[] {
  const known = new Set(other?.files?.map(({ id }) => id));
  return (document?.files ?? []).filter(({ id }) => !known.has(id));
}

export function contentChanged({ old, object }: ComponentWrite): boolean {
  return filesNotIn(object, old).length > 0 || filesNotIn(old, object).length > 0;
}

/** Ties a document's `files` to the stored ones. */
@Injectable()
export class FileRule implements ComponentRule {
  constructor(rules: ComponentRules) {
    rules.add(this, 'DOCUMENT');
  }

  async complete(op: Operation, input: ComponentInput, write: ComponentWrite): Promise<Partial<Component>> {
    const files: DocumentFile[] = [];
    for (const entry of input.files ?? []) {
      const file = await resolve(op, entry, write);
      if (entry.checksum !== undefined && entry.checksum.toLowerCase() !== file.checksum) {
        throw invalid(
          'T00708',
          `The file ${quote(file.name)} arrived with the SHA-256 ${file.checksum}, not ${quote(entry.checksum)}. Upload it again.`,
        );
      }
      const name = entry.name ?? file.name;
      files.push({ ...file, name, formatCode: formatCodeOf(name, entry.formatCode ?? file.formatCode) });
    }
    const repeated = firstRepeated(files.map(({ id }) => id));
    if (repeated)
      throw invalid('F00000', `The file ${quote(repeated)} is listed twice. Keep one.`, { field: 'files' });
    return { files, currentVersion: true };
  }

  authorize(op: Operation, { action, old, object }: ComponentWrite): void {
    const listing = ({ files = [] }: Component): string =>
      JSON.stringify(files.map(({ id, name, formatCode }) => [id, name, formatCode]));
    if (!old || listing(old) === listing(object)) return;
    requirePermission(op, 'UPDATE_CONTENT', old, action === 'REVERT' ? 'F01509' : undefined);
  }

  implied(_op: Operation, write: ComponentWrite): OperationEvent[] {
    const { action, old, object, details } = write;
    // A BEFORE handler may have swapped the upload for another file.
    if (action === 'ADD_CONTENT' && details) details.files = filesNotIn(object, old);
    const changes = [
      ['DELETE_CONTENT', filesNotIn(old, object)],
      ['ADD_CONTENT', filesNotIn(object, old)],
    ] as const;
    return changes
      .filter(([implied, files]) => old && implied !== action && files.length > 0)
      .map(([implied, files]) => write.event(implied, { files }));
  }

  async stored(op: Operation, { old, object }: ComponentWrite, { key }: StoredComponent): Promise<void> {
    // In one order, so that two writes cannot each hold an upload that the other needs.
    for (const id of filesNotIn(object, old)
      .map((file) => file.id)
      .sort())
      if (!(await attachFile(op, key, id))) throw noSuchUpload(UPLOAD_PREFIX + id);

    const removed = filesNotIn(old, object).map(({ id }) => id);
    if (removed.length === 0) return;
    await dropText(op, key, removed);
    await releaseUnusedFiles(op, key);
  }

  deleting(op: Operation, targets: readonly StoredComponent[]): Promise<void> {
    return releaseFilesOf(
      op,
      targets.map(({ key }) => key),
    );
  }
}

/** One of the document's files, one of a version of it, or an upload of the caller's. */
async function resolve(op: Operation, entry: FileEntry, write: ComponentWrite): Promise<DocumentFile> {
  const { old, key } = write;
  const id = fileIdOf(entry.id);
  // After a handler's edit, those of the earlier proposal have been looked up already.
  const proposed = (write.object as Component | undefined)?.files ?? [];
  const current = [...(old?.files ?? []), ...proposed].find((file) => file.id === id);
  if (current) return current;

  const row = await findFile(op, id);
  if (
    row &&
    (row.uploader === null ? row.document === key : row.uploader === op.user || isAdministrator(op.caller))
  )
    return row.file;
  throw entry.id.startsWith(UPLOAD_PREFIX) ? noSuchUpload(entry.id) : noSuchFile(entry.id, invalid);
}
