import { Controller } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { z } from 'zod';
import { CATEGORIES, labelsSchema, LIMITS } from '#domain';
import { searchResponseSchema } from '#search';
import { Operations, type Origin } from '../../engine/operations/operations.js';
import { countSchema, From, pageSchema, PathValue, Query } from '../../platform/http/parameters.js';
import { Route } from '../../platform/http/route.js';
import { CATEGORY_HEADINGS, CATEGORY_PATHS } from '../components/category-paths.js';
import { type ContentQuery, VirtualFolders } from './virtual-folders.js';

const query = pageSchema(0).extend({
  max: countSchema(0, LIMITS.pageSize).optional(),
  search: z.string().optional().describe('The id of the one search to run'),
});
const heading = { id: z.string(), category: z.enum(CATEGORIES), displayNames: labelsSchema };
const reply = z.object({ searches: z.array(z.object({ ...heading, ...searchResponseSchema.shape })) });

@ApiTags(CATEGORY_HEADINGS.VIRTUAL_FOLDER)
@Controller(CATEGORY_PATHS.VIRTUAL_FOLDER)
export class VirtualFoldersController {
  constructor(
    private readonly operations: Operations,
    private readonly folders: VirtualFolders,
  ) {}

  @Route('GET :id/content', "Run the searches of the folder's class", { query, reply })
  async content(
    @From() origin: Origin,
    @PathValue('id') id: string,
    @Query(query) asked: ContentQuery,
  ): Promise<object> {
    return { searches: await this.operations.read(origin, (op) => this.folders.content(op, id, asked)) };
  }
}
