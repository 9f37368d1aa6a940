import { Injectable } from '@nestjs/common';
import {
  type Action,
  type Component,
  type DocumentFile,
  type FileEntry,
  parseComponent,
  parseShape,
} from '#domain';
import { textColumns } from '#search';
import { insertFacts } from '../../engine/facts/facts.repository.js';
import type { Operation } from '../../engine/operations/operation.js';
import { Pipeline } from '../../engine/pipeline/pipeline.js';
import {
  isBinned,
  loadOne,
  requireBinManager,
  requireOpen,
  requirePermission,
} from '../components/component-access.js';
import { textChangeOf } from '../components/component-topics.js';
import { ComponentWriter } from '../components/component-writer.js';
import { lockByIds, type StoredComponent } from '../components/components.repository.js';
import { StoredSubject } from '../components/stored-subject.js';
import { fileNameSchema } from '../files/file-store.js';
import type { Reading } from '../files/file.entity.js';
import { findFile } from '../files/files.repository.js';
import { requireUnreserved } from '../reservations/reservations.js';
import { noSuchFile } from './file-rule.js';
import { dropText, readingsOf, storeOutcome } from '../text/text.repository.js';

function fileOf({ files = [] }: Component, fileId: string): DocumentFile {
  const file = files.find(({ id }) => id === fileId);
  if (!file) throw noSuchFile(fileId);
  return file;
}

/** Reads and changes the files of stored documents. */
@Injectable()
export class DocumentFiles {
  constructor(
    private readonly writer: ComponentWriter,
    private readonly pipeline: Pipeline,
  ) {}

  async list(op: Operation, id: string): Promise<DocumentFile[]> {
    return (await loadOne(op, { category: 'DOCUMENT', id })).component.files ?? [];
  }

  /** What became of each file's text. */
  async readings(op: Operation, id: string): Promise<(Reading & { fileId: string; name: string })[]> {
    const { key, component } = await loadOne(op, { category: 'DOCUMENT', id });
    // A reason may name a message's attachments.
    requirePermission(op, 'READ_CONTENT', component);
    const readings = await readingsOf(op, key);
    return (component.files ?? []).map(({ id: fileId, name }) => ({
      fileId,
      name,
      status: 'NOT_INDEXED',
      ...readings.get(fileId),
    }));
  }

  /** Clears one file, of the document or of one of its versions, for download. */
  async forDownload(op: Operation, id: string, fileId: string): Promise<DocumentFile> {
    const stored = await loadOne(op, { category: 'DOCUMENT', id });
    const row = stored.component.files?.some((file) => file.id === fileId)
      ? undefined
      : await findFile(op, fileId);
    const file = row?.document === stored.key ? row.file : fileOf(stored.component, fileId);
    await this.clearForDownload(op, stored, [file]);
    return file;
  }

  /** Every way to a file's bytes goes through here, for the permission and the GET_CONTENT handlers. */
  async clearForDownload(
    op: Operation,
    { key, component }: StoredComponent,
    files: DocumentFile[],
  ): Promise<void> {
    if (isBinned(component)) requireBinManager(op, 'download from the recovery bin');
    else requirePermission(op, 'READ_CONTENT', component);
    const subject = new StoredSubject({ key, component });
    await this.pipeline.run(op, [
      { objectType: 'DOCUMENT', action: 'GET_CONTENT', subject, details: { files } },
    ]);
  }

  add(op: Operation, id: string, added: DocumentFile[], replace: boolean): Promise<Component[]> {
    return this.changeFiles(op, id, 'ADD_CONTENT', ({ files = [] }) => ({
      files: replace ? added : [...files, ...added],
      affected: added,
    }));
  }

  remove(op: Operation, id: string, fileIds: readonly string[]): Promise<Component[]> {
    return this.changeFiles(op, id, 'DELETE_CONTENT', (document) => ({
      files: (document.files ?? []).filter((file) => !fileIds.includes(file.id)),
      affected: fileIds.map((fileId) => fileOf(document, fileId)),
    }));
  }

  rename(op: Operation, id: string, fileId: string, text: string): Promise<Component[]> {
    const name = parseShape(fileNameSchema, text.trim(), 'name');
    return this.changeFiles(op, id, 'UPDATE', (document) => {
      const renamed = fileOf(document, fileId);
      return { files: (document.files ?? []).map((file) => (file === renamed ? { ...file, name } : file)) };
    });
  }

  /** Sets the searchable text of a file, or with none drops that of all the document's files. */
  async setText(op: Operation, id: string, fileId: string, text?: string): Promise<void> {
    const { key, component } = await loadOne(op, { category: 'DOCUMENT', id }, lockByIds);
    requirePermission(op, 'UPDATE_CONTENT', component);
    requireOpen(component);
    await requireUnreserved(op, { key, component });
    const { name } = fileOf(component, fileId);
    const fact = { objectType: 'DOCUMENT', objectId: id, component: key, technical: true };
    const action = text === undefined ? 'DROP_INDEX' : 'INDEX';
    await insertFacts(op, [{ ...fact, action, updatedFields: [{ name: 'files', value: name }] }]);
    if (text === undefined) {
      op.noteChange(textChangeOf(op.model, component));
      await dropText(
        op,
        key,
        (component.files ?? []).map((file) => file.id),
        { status: 'NOT_INDEXED', reason: 'A user dropped its text.' },
      );
    } else {
      const outcome = {
        reading: { status: 'SET' } as const,
        text: await textColumns(text, op.model.languages),
      };
      await storeOutcome(op, key, fileId, outcome, () => true);
    }
  }

  private changeFiles(
    op: Operation,
    id: string,
    action: Action,
    change: (document: Component) => { files: FileEntry[]; affected?: DocumentFile[] },
  ): Promise<Component[]> {
    return this.writer.change(op, 'DOCUMENT', action, [id], ({ component }) => {
      requirePermission(op, 'UPDATE_CONTENT', component);
      requireOpen(component);
      const { files, affected } = change(component);
      return { input: parseComponent({ ...component, files }), details: affected && { files: affected } };
    });
  }
}
