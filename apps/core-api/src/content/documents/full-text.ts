import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import {
  type Component,
  type DocumentFile,
  HANDLER_IDENTIFIERS,
  invalid,
  quote,
  SepalError,
  vetoed,
} from '#domain';
import { TextExtractor } from '#extraction';
import type { OperationInput } from '#script-handlers';
import type { RunOperation } from '../../engine/operations/operation.js';
import type { OperationEvent } from '../../engine/pipeline/event.js';
import { type HandlerEdits, type HandlerKind, HandlerKinds } from '../../engine/pipeline/handler-kinds.js';
import type { Registration } from '../../engine/pipeline/registration.js';
import { findByIds } from '../components/components.repository.js';
import { FileStore } from '../files/file-store.js';
import { storeText } from './text.repository.js';

const UNREADABLE_FILE = 'T01901';

/** The handler that feeds the `content` criterion, and the source of `util.getText`. */
@Injectable()
export class FullText implements HandlerKind, OnApplicationShutdown {
  readonly name = 'full-text';
  private readonly extractor = new TextExtractor();

  constructor(
    kinds: HandlerKinds,
    private readonly store: FileStore,
  ) {
    kinds.add(this);
  }

  onApplicationShutdown(): Promise<void> {
    return this.extractor.close();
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

  /** A file that cannot be read fails the run. The text of the others is kept, and it is not tried again. */
  async run(op: RunOperation, _registration: Registration, input: OperationInput): Promise<HandlerEdits> {
    const [stored] = await findByIds(op, 'DOCUMENT', [(input.component as Component).id]);
    const added = (input.files as DocumentFile[] | undefined)?.map(({ id }) => id);
    const { record } = op.run;

    // Storing locks the document, so all the slow work comes first.
    const texts = new Map<string, string>();
    for (const file of stored?.component.files ?? []) {
      if (added?.includes(file.id) === false) continue;
      try {
        const extracted = await this.textOf(op, file);
        if (extracted) texts.set(file.id, extracted.text);
        const outcome = extracted
          ? `${extracted.text.length} characters indexed${extracted.truncated ? ', the rest left out' : ''}`
          : 'its type has no text';
        record.logs.push({
          level: extracted?.truncated ? 'WARN' : 'INFO',
          message: `${quote(file.name)}: ${outcome}`,
        });
      } catch (error) {
        if (!(error instanceof SepalError) || error.code !== UNREADABLE_FILE) throw error;
        record.logs.push({ level: 'ERROR', message: error.message });
        record.outcome = 'FAILED';
        record.error = { code: error.code, message: error.message };
      }
    }
    if (stored)
      for (const [fileId, text] of texts) await storeText(op, stored.key, fileId, text, { replace: false });
    return {};
  }

  async textOf(op: RunOperation, file: DocumentFile): ReturnType<TextExtractor['extract']> {
    const deadline = AbortSignal.timeout(Math.max(1, op.run.deadline - Date.now()));
    try {
      return await this.extractor.extract({ ...file, open: () => this.store.open(file) }, deadline);
    } catch (error) {
      if (deadline.aborted)
        throw vetoed(
          UNREADABLE_FILE,
          `The handler's time ran out while the text of ${quote(file.name)} was being extracted.`,
        );
      throw error;
    }
  }
}
