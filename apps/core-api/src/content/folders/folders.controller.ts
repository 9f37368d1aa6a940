import { Controller } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { z } from 'zod';
import { componentSchema } from '#domain';
import { Operations, type Origin } from '../../engine/operations/operations.js';
import { PageQuery } from '../../platform/http/dto.js';
import { From, JsonBody, PathValue, Query } from '../../platform/http/parameters.js';
import { Route } from '../../platform/http/route.js';
import { FolderChildren, referencesSchema } from './folder-children.js';

class ChildrenQuery extends PageQuery {
  override max = 20;
}

const WRITE = { body: referencesSchema, dryRun: true };

@ApiTags('Folders')
@Controller('rest/folders')
export class FoldersController {
  constructor(
    private readonly operations: Operations,
    private readonly children: FolderChildren,
  ) {}

  @Route('GET :id/children', 'List the children, in the order in which they were added', {
    reply: z.object({ found: z.int(), results: z.array(componentSchema) }),
  })
  list(@From() origin: Origin, @PathValue('id') id: string, @Query() query: ChildrenQuery): Promise<object> {
    return this.operations.read(origin, (op) => this.children.list(op, id, query));
  }

  @Route('PUT :id/children', 'Add children', WRITE)
  add(@From() origin: Origin, @PathValue('id') id: string, @JsonBody() body: unknown): Promise<unknown> {
    return this.operations.write(origin, (op) => this.children.add(op, id, body));
  }

  @Route('POST :id/children', 'Replace all children', WRITE)
  replace(@From() origin: Origin, @PathValue('id') id: string, @JsonBody() body: unknown): Promise<unknown> {
    return this.operations.write(origin, (op) => this.children.replace(op, id, body));
  }

  @Route('DELETE :id/children', 'Remove children; they are not deleted', WRITE)
  remove(@From() origin: Origin, @PathValue('id') id: string, @JsonBody() body: unknown): Promise<unknown> {
    return this.operations.write(origin, (op) => this.children.remove(op, id, body));
  }
}
