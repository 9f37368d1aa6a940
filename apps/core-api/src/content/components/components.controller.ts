import { Controller, type Type } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { z } from 'zod';
import {
  type Category,
  type Component,
  componentSchema,
  type Fact,
  factSchema,
  type Permission,
  PERMISSIONS,
} from '#domain';
import { Operations, type Origin } from '../../engine/operations/operations.js';
import { PageQuery } from '../../platform/http/dto.js';
import type { Preference } from '../../platform/http/negotiation.js';
import { From, Ids, JsonBody, PathValue, Preferred, Query } from '../../platform/http/parameters.js';
import { Route } from '../../platform/http/route.js';
import { CATEGORY_HEADINGS, CATEGORY_PATHS } from './category-paths.js';
import { ComponentReader } from './component-reader.js';
import { ComponentWriter } from './component-writer.js';
import { FactsService } from './facts.service.js';

const components = z.array(componentSchema);

/** The routes that the four categories share. */
export function componentsController(category: Category): Type {
  @ApiTags(CATEGORY_HEADINGS[category])
  @Controller(CATEGORY_PATHS[category])
  class ComponentsController {
    constructor(
      private readonly operations: Operations,
      private readonly reader: ComponentReader,
      private readonly writer: ComponentWriter,
      private readonly facts: FactsService,
    ) {}

    @Route('POST', 'Create a batch, all or nothing', { body: components, reply: components, dryRun: true })
    create(@From() origin: Origin, @JsonBody() body: unknown): Promise<unknown> {
      return this.operations.write(origin, (op) => this.writer.create(op, category, body));
    }

    @Route('GET :ids', 'Read by id', { reply: components })
    read(@From() origin: Origin, @Ids() ids: string[]): Promise<Component[]> {
      return this.operations.read(origin, (op) => this.reader.get(op, category, ids));
    }

    @Route('POST :ids', 'Replace a batch, all or nothing', {
      body: components,
      reply: components,
      dryRun: true,
    })
    update(@From() origin: Origin, @Ids() ids: string[], @JsonBody() body: unknown): Promise<unknown> {
      return this.operations.write(origin, (op) => this.writer.update(op, category, body, ids));
    }

    @Route('DELETE :ids', 'Delete for good', { dryRun: true })
    delete(
      @From() origin: Origin,
      @Ids() ids: string[],
      @Preferred() preference?: Preference,
    ): Promise<unknown> {
      return this.operations.write(origin, async (op) => {
        const last = preference === 'representation' ? await this.reader.get(op, category, ids) : undefined;
        await this.writer.delete(op, category, ids);
        return last;
      });
    }

    @Route('GET :id/permissions', 'List what the ACL grants the caller', {
      reply: z.array(z.enum(PERMISSIONS)),
    })
    permissions(@From() origin: Origin, @PathValue('id') id: string): Promise<Permission[]> {
      return this.operations.read(origin, (op) => this.reader.permissionsOn(op, { category, id }));
    }

    @Route('GET :id/facts', 'Read the history, oldest first', { reply: z.array(factSchema) })
    history(@From() origin: Origin, @PathValue('id') id: string, @Query() page: PageQuery): Promise<Fact[]> {
      return this.operations.read(origin, (op) => this.facts.list(op, { category, id }, page));
    }

    @Route('POST :id/facts', 'Add a business fact to the history', {
      body: factSchema,
      reply: factSchema,
      dryRun: true,
    })
    postFact(
      @From() origin: Origin,
      @PathValue('id') id: string,
      @JsonBody() body: unknown,
    ): Promise<unknown> {
      return this.operations.write(origin, (op) => this.facts.post(op, category, id, body));
    }
  }
  return ComponentsController;
}
