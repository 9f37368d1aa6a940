import { Controller, Req, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { Request, Response } from 'express';
import { z } from 'zod';
import { componentSchema, invalid, isRecord, LIMITS, listOf, tooLarge } from '#domain';
import { Operations, type Origin } from '../../engine/operations/operations.js';
import { Flag } from '../../platform/http/dto.js';
import { From, Ids, parseJson, PathValue, Query, TextBody } from '../../platform/http/parameters.js';
import { binarySchema, Route } from '../../platform/http/route.js';
import { ComponentWriter } from '../components/component-writer.js';
import { sendFile } from '../files/download.js';
import { FileStore } from '../files/file-store.js';
import { READING_STATUSES } from '../files/file.entity.js';
import { type Form, MultipartForms } from '../files/multipart.js';
import { FILE_FORM, FILE_REPLY, fileSchema } from '../files/uploads.controller.js';
import { DocumentFiles } from './document-files.js';

const WRITE = { reply: z.array(componentSchema), dryRun: true };
const TEXT = { body: z.string(), bodyType: 'text/plain' };
const DOCUMENT_FORM = {
  ...FILE_FORM,
  body: z.object({ file: binarySchema, document: z.string().describe('A JSON array of one document') }),
};

const readingSchema = z
  .object({
    fileId: z.string(),
    name: z.string(),
    status: z.enum(READING_STATUSES),
    reason: z.string().optional(),
  })
  .meta({ id: 'Reading' });

class ListQuery {
  @Flag() includeContent = false;
}

class AddQuery {
  @Flag() replace = false;
}

/** The form's one document, as a batch, with the form's files. `keepListed` keeps the files that it lists itself. */
function documentOf({ document = '', files }: Form, keepListed: boolean): unknown[] {
  const [given, ...others] = listOf(parseJson(document, 'The part "document"'));
  if (!isRecord(given) || others.length > 0)
    throw invalid('F00001', 'The part "document" must be a JSON array of one document.');
  const listed = keepListed && Array.isArray(given.files) ? (given.files as unknown[]) : [];
  return [{ ...given, files: [...files, ...listed] }];
}

@ApiTags('Files')
@Controller('rest/documents')
export class DocumentFilesController {
  constructor(
    private readonly operations: Operations,
    private readonly writer: ComponentWriter,
    private readonly files: DocumentFiles,
    private readonly forms: MultipartForms,
    private readonly store: FileStore,
  ) {}

  @Route('POST unique', 'Create a document with its content', { ...DOCUMENT_FORM, ...WRITE })
  create(@From() origin: Origin, @Req() request: Request): Promise<unknown> {
    return this.forms.use(request, origin, (form) =>
      this.operations.write(origin, (op) => this.writer.create(op, 'DOCUMENT', documentOf(form, true))),
    );
  }

  @Route('POST :id/unique', 'Replace a document and its content', { ...DOCUMENT_FORM, ...WRITE })
  update(@From() origin: Origin, @PathValue('id') id: string, @Req() request: Request): Promise<unknown> {
    return this.forms.use(request, origin, (form) =>
      this.operations.write(origin, (op) =>
        this.writer.update(op, 'DOCUMENT', documentOf(form, false), [id]),
      ),
    );
  }

  @Route('GET :id/files', "List a document's files, with `content` in base64 if asked", {
    reply: z.array(fileSchema),
  })
  async list(
    @From() origin: Origin,
    @PathValue('id') id: string,
    @Query() query: ListQuery,
  ): Promise<object[]> {
    const files = await this.operations.read(origin, async (op) => {
      const listed = await this.files.list(op, id);
      if (query.includeContent) for (const file of listed) await this.files.forDownload(op, id, file.id);
      return listed;
    });
    if (!query.includeContent) return files;
    if (files.reduce((sum, { size }) => sum + size, 0) > LIMITS.bodyBytes) {
      throw tooLarge(
        'F00000',
        `The files are over ${LIMITS.bodyBytes} bytes together. Download each from its /content route.`,
      );
    }
    return Promise.all(
      files.map(async (file) => ({
        ...file,
        content: (await this.store.read(file, LIMITS.bodyBytes)).toString('base64'),
      })),
    );
  }

  @Route('GET :id/readings', "Say what became of the text of each of a document's files", {
    reply: z.array(readingSchema),
  })
  readings(@From() origin: Origin, @PathValue('id') id: string): Promise<object[]> {
    return this.operations.read(origin, (op) => this.files.readings(op, id));
  }

  @Route('POST :id/files', 'Add files, or replace all of them', { ...FILE_FORM, ...WRITE })
  add(
    @From() origin: Origin,
    @PathValue('id') id: string,
    @Query() query: AddQuery,
    @Req() request: Request,
  ): Promise<unknown> {
    return this.forms.use(request, origin, ({ files }) =>
      this.operations.write(origin, (op) => this.files.add(op, id, files, query.replace)),
    );
  }

  @Route('GET :id/files/:fileId/content', 'Download a file, whole or a range of it', FILE_REPLY)
  async download(
    @From() origin: Origin,
    @PathValue('id') id: string,
    @PathValue('fileId') fileId: string,
    @Res() response: Response,
  ): Promise<void> {
    await sendFile(
      response,
      this.store,
      await this.operations.read(origin, (op) => this.files.forDownload(op, id, fileId)),
    );
  }

  @Route('POST :id/files/:fileId/name', 'Rename a file; the body is the name', { ...TEXT, ...WRITE })
  rename(
    @From() origin: Origin,
    @PathValue('id') id: string,
    @PathValue('fileId') fileId: string,
    @TextBody() name: string,
  ): Promise<unknown> {
    return this.operations.write(origin, (op) => this.files.rename(op, id, fileId, name));
  }

  @Route('DELETE :id/files/:ids', 'Remove files', WRITE)
  remove(@From() origin: Origin, @PathValue('id') id: string, @Ids() fileIds: string[]): Promise<unknown> {
    return this.operations.write(origin, (op) => this.files.remove(op, id, fileIds));
  }

  @Route('POST :id/files/:fileId/content/index', "Set a file's searchable text; the body is the text", {
    ...TEXT,
    reply: z.object({ value: z.string() }),
    dryRun: true,
  })
  index(
    @From() origin: Origin,
    @PathValue('id') id: string,
    @PathValue('fileId') fileId: string,
    @TextBody() text: string,
  ): Promise<unknown> {
    return this.operations.write(origin, async (op) => {
      await this.files.setText(op, id, fileId, text);
      return { value: fileId };
    });
  }

  @Route('DELETE :id/files/:fileId/content/index', "Drop the searchable text of all the document's files", {
    dryRun: true,
  })
  dropIndex(
    @From() origin: Origin,
    @PathValue('id') id: string,
    @PathValue('fileId') fileId: string,
  ): Promise<unknown> {
    return this.operations.write(origin, (op) => this.files.setText(op, id, fileId));
  }
}
