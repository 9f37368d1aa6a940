import { Readable } from 'node:stream';
import { Controller, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { Response } from 'express';
import { z } from 'zod';
import { assetSchema, librarySchema, type Asset, type Library } from '#domain';
import { find } from '../configuration/definitions.js';
import { sendDownload } from '../files/download.js';
import { From, PathValue, Query } from '../http/parameters.js';
import { binarySchema, Roles, Route } from '../http/route.js';
import { Operations, type Origin } from '../operations/operations.js';
import { contentOf, named } from './assets.js';
import { ASSET_KIND } from './event-kinds.js';
import { ASSETS, LIBRARIES } from './shelves.js';

const query = z.object({ name: z.string().default('').describe('A part of the path') });
type NameQuery = z.infer<typeof query>;

/** Every id has a slash, so none is taken for `search`. */
@ApiTags('Libraries and assets')
@Roles('ADMIN')
@Controller('rest')
export class ModuleFilesController {
  constructor(private readonly operations: Operations) {}

  @Route('GET libraries/search', 'Find libraries by name', { query, reply: z.array(librarySchema) })
  libraries(@From() { config }: Origin, @Query(query) { name }: NameQuery): Library[] {
    return named(config.all(LIBRARIES), name);
  }

  @Route('GET assets/search', 'Find assets by name', { query, reply: z.array(assetSchema) })
  assets(@From() { config }: Origin, @Query(query) { name }: NameQuery): Asset[] {
    return named(config.all(ASSETS), name);
  }

  @Route('GET assets/:id/content', 'Download an asset', {
    reply: binarySchema,
    replyType: 'application/octet-stream',
  })
  async content(
    @From() origin: Origin,
    @PathValue('id') id: string,
    @Res() response: Response,
  ): Promise<void> {
    const [{ path, contentType = 'application/octet-stream' }, bytes] = await this.operations.read(
      origin,
      async (op) => {
        const asset = find(op, ASSET_KIND, id);
        return [asset, await contentOf(op, asset)] as const;
      },
    );
    response.setHeader('Content-Length', bytes.length);
    await sendDownload(response, path.slice(path.lastIndexOf('/') + 1), contentType, Readable.from([bytes]));
  }
}
