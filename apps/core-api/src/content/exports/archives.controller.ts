import { Controller, Res, type Type } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { Response } from 'express';
import { z } from 'zod';
import { LIMITS } from '#domain';
import { Operations, type Origin } from '../../engine/operations/operations.js';
import { flagSchema, From, Ids, PathValue, Query } from '../../platform/http/parameters.js';
import { binarySchema, Route } from '../../platform/http/route.js';
import { CATEGORY_PATHS } from '../components/category-paths.js';
import { sendDownload } from '../files/download.js';
import { FileStore } from '../files/file-store.js';
import type { ArchivePlan } from './archive-plan.js';
import { Archives } from './archives.js';
import { zipStream } from './zip-stream.js';

const ZIP = 'application/zip';
const query = z.object({
  isAsync: flagSchema(true).describe('Has no effect: the reply is always the archive'),
  format: z.enum([ZIP]).default(ZIP),
  includeMetaData: flagSchema(),
  recursive: flagSchema(),
  flatten: flagSchema(true),
  name: z.string().max(LIMITS.nameLength).optional(),
});
type ArchiveQuery = z.infer<typeof query>;
const ARCHIVE = { query, reply: binarySchema, replyType: ZIP };

function sendArchive(
  response: Response,
  store: FileStore,
  plan: ArchivePlan,
  name = plan.name,
): Promise<void> {
  response.setHeader('X-Left-Out', plan.leftOut);
  const fileName = `${name.replace(/\.zip$/i, '') || 'archive'}.zip`;
  return sendDownload(response, fileName, ZIP, zipStream(store, plan.entries));
}

@ApiTags('Exports')
@Controller(CATEGORY_PATHS.DOCUMENT)
export class DocumentArchiveController {
  constructor(
    private readonly operations: Operations,
    private readonly archives: Archives,
    private readonly store: FileStore,
  ) {}

  @Route('GET :ids/content/archive', 'Download the files of documents as a ZIP archive', ARCHIVE)
  async archive(
    @From() origin: Origin,
    @Ids() ids: string[],
    @Query(query) asked: ArchiveQuery,
    @Res() response: Response,
  ): Promise<void> {
    const plan = await this.operations.read(origin, (op) => this.archives.ofDocuments(op, ids, asked));
    await sendArchive(response, this.store, plan, asked.name);
  }
}

export function folderArchiveController(category: 'FOLDER' | 'VIRTUAL_FOLDER'): Type {
  @ApiTags('Exports')
  @Controller(CATEGORY_PATHS[category])
  class FolderArchiveController {
    constructor(
      private readonly operations: Operations,
      private readonly archives: Archives,
      private readonly store: FileStore,
    ) {}

    @Route(
      'GET :id/content/archive',
      "Download the files of the folder's documents as a ZIP archive",
      ARCHIVE,
    )
    async archive(
      @From() origin: Origin,
      @PathValue('id') id: string,
      @Query(query) asked: ArchiveQuery,
      @Res() response: Response,
    ): Promise<void> {
      const plan = await this.operations.read(origin, (op) =>
        this.archives.ofFolder(op, category, id, asked),
      );
      await sendArchive(response, this.store, plan, asked.name);
    }
  }
  return FolderArchiveController;
}
