import { Injectable } from '@nestjs/common';
import { HANDLER_IDENTIFIERS, invalid, type Component, type DocumentFile } from '#domain';
import { UnreadableFile } from '#extraction';
import type { OperationInput } from '#script-handlers';
import { Operation, type RunOperation } from '../../engine/operations/operation.js';
import type { OperationEvent } from '../../engine/pipeline/event.js';
import { handlerIndexOf } from '../../engine/pipeline/handler-index.js';
import { HandlerKinds, type HandlerEdits, type HandlerKind } from '../../engine/pipeline/handler-kinds.js';
import type { Registration } from '../../engine/pipeline/registration.js';
import { findByIds } from '../components/components.repository.js';
import type { Reading } from '../files/file.entity.js';
import { FileReader, logOutcome, type FileOutcome } from './file-reader.js';
import { storedText } from './text.repository.js';

/** A file's bytes never change, so once it has been read there is no more to be had. */
const UNREAD: (Reading['status'] | undefined)[] = [
  undefined,
  'NOT_INDEXED',
  'FORMAT_NOT_READ',
  'TOO_LARGE',
  'FAILED',
];

/** The handler that feeds full-text search, and the source of `util.getText`. */
@Injectable()
export class FullText implements HandlerKind {
  readonly name = 'full-text';

  constructor(
    kinds: HandlerKinds,
    private readonly reader: FileReader,
  ) {
    kinds.add(this);
  }

  accepts(identifier: string): boolean {
    return identifier === HANDLER_IDENTIFIERS.fullText;
  }

  check({ objectType, phase, asynchronous }: Registration): void {
    if (objectType === 'DOCUMENT' && (phase === 'AFTER' || asynchronous)) return;
    throw invalid(
      'F00000',
      'The full-text handler reads stored documents. Set ObjectType to DOCUMENT and ExecutionPhase to AFTER.',
    );
  }

  appliesTo({ subject }: OperationEvent): boolean {
    return Boolean((subject?.object as Component | undefined)?.files?.length);
  }

  async run(op: RunOperation, _registration: Registration, input: OperationInput): Promise<HandlerEdits> {
    const [stored] = await findByIds(op, 'DOCUMENT', [(input.component as Component).id]);
    if (!stored) return {};
    const added = (input.files as DocumentFile[] | undefined)?.map(({ id }) => id);
    // Storing locks the document, so all the slow work comes first.
    const outcomes = new Map<DocumentFile, FileOutcome>();
    for (const file of stored.component.files ?? []) {
      if (added?.includes(file.id) === false) continue;
      const outcome = await inTime(op, (signal) => this.reader.read(op, file, signal));
      logOutcome(op, file, outcome);
      outcomes.set(file, outcome);
    }
    for (const [file, outcome] of outcomes)
      await this.reader.store(op, stored, file, outcome, (status) => UNREAD.includes(status));
    return {};
  }

  /** No script waits for OCR: a scan has the text that its job has stored by now. */
  async textOf(op: RunOperation, file: DocumentFile): Promise<string | undefined> {
    const extracted = await inTime(op, (signal) => this.reader.extract(file, signal));
    return (extracted?.scans ? await storedText(op, file.id) : undefined) ?? extracted?.text;
  }
}

/** Whether the scope's registrations have a document's files read. */
export function isToBeRead(op: Operation, object: Component): boolean {
  return (['CREATE', 'ADD_CONTENT', 'UPDATE'] as const).some((action) =>
    op.config
      .view(handlerIndexOf)
      .matching(
        { objectType: 'DOCUMENT', action, subject: { id: object.id, object } },
        object.data.creationUser,
      )
      .some(({ handler }) => handler === HANDLER_IDENTIFIERS.fullText),
  );
}

/** The end of the handler's time is a limit like the extractor's own. */
async function inTime<T>(op: RunOperation, work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const deadline = new AbortController();
  const late = (): void => deadline.abort(new UnreadableFile("the handler's time ran out", 'TOO_LARGE'));
  const timer = setTimeout(late, Math.max(1, op.run.deadline - Date.now()));
  try {
    return await work(deadline.signal);
  } finally {
    clearTimeout(timer);
  }
}
