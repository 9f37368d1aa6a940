import { Controller, type Type } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { z } from 'zod';
import { From, Ids, JsonBody } from '../../platform/http/parameters.js';
import { Route } from '../../platform/http/route.js';
import type { Definition } from '../configuration/scope-config.js';
import { Operations, type Origin } from '../operations/operations.js';
import type { DefinitionKind } from './definition-kind.js';
import { Definitions } from './definitions.js';

/** The five routes of a kind of definition, under `/rest/<path>`. */
export function definitionsController<T extends Definition>(
  path: string,
  heading: string,
  kind: DefinitionKind<T>,
): Type {
  const list = z.array(kind.schema);
  const write = { body: list, reply: list, dryRun: true };

  @ApiTags(heading)
  @Controller(`rest/${path}`)
  class DefinitionsController {
    constructor(
      private readonly operations: Operations,
      private readonly definitions: Definitions,
    ) {}

    @Route('GET', `List every ${kind.noun}`, { reply: list })
    all(@From() origin: Origin): Promise<T[]> {
      return this.operations.read(origin, (op) => this.definitions.get(op, kind));
    }

    @Route('GET :ids', `Read each ${kind.noun} by id`, { reply: list })
    get(@From() origin: Origin, @Ids() ids: string[]): Promise<T[]> {
      return this.operations.read(origin, (op) => this.definitions.get(op, kind, ids));
    }

    @Route('POST', `Create each ${kind.noun} of a batch`, write)
    create(@From() origin: Origin, @JsonBody() body: unknown): Promise<unknown> {
      return this.operations.write(origin, (op) => this.definitions.create(op, kind, body));
    }

    @Route('POST :ids', `Replace each ${kind.noun} of a batch`, write)
    update(@From() origin: Origin, @Ids() ids: string[], @JsonBody() body: unknown): Promise<unknown> {
      return this.operations.write(origin, async (op) => {
        const before = op.config;
        const saved = await this.definitions.update(op, kind, body, ids);
        return kind.annotate?.(op, saved, before) ?? saved;
      });
    }

    @Route('DELETE :ids', `Delete each ${kind.noun} by id`, { dryRun: true })
    delete(@From() origin: Origin, @Ids() ids: string[]): Promise<unknown> {
      return this.operations.write(origin, (op) => this.definitions.delete(op, kind, ids));
    }
  }
  return DefinitionsController;
}
