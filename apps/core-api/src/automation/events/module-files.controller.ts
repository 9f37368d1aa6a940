import { Readable } from 'node:stream';
import { Controller, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { Response } from 'express';
import { z } from 'zod';
import { type Asset, assetSchema, type Library, librarySchema } from '#domain';
import { sendDownload } from '../../content/files/download.js';
import { find } from '../../engine/definitions/definitions.js';
import { Operations, type Origin } from '../../engine/operations/operations.js';
import { Text } from '../../platform/http/dto.js';
import { From, PathValue, Query } from '../../platform/http/parameters.js';
import { binarySchema, Roles, Route } from '../../platform/http/route.js';
import { LIBRARIES } from '../scripts/linking.js';
import { contentOf, named } from './assets.js';
import { ASSETS } from './collections.js';
import { ASSET_KIND } from './event-kinds.js';

class NameQuery {
  @Text({ description: 'A part of the path' }) name = '';
}

/** Every id has a slash, so none is taken for `search`. */
@ApiTags('Libraries and assets')
@Roles('ADMIN')
@Controller('rest')
export class ModuleFilesController {
  constructor(private readonly operations: Operations) {}

  @Route('GET libraries/search', 'Find libraries by name', { reply: z.array(librarySchema) })
  libraries(@From() { config }: Origin, @Query() { name }: NameQuery): Library[] {
    return named(config.all(LIBRARIES), name);
  }

  @Route('GET assets/search', 'Find assets by name', { reply: z.array(assetSchema) })
  assets(@From() { config }: Origin, @Query() { name }: NameQuery): Asset[] {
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
