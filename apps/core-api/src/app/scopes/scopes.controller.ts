import { Controller } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { z } from 'zod';
import { type Scope, scopeSchema } from '#domain';
import { SCOPE_KIND } from '../../access/scope-kind.js';
import { Definitions } from '../../engine/definitions/definitions.js';
import { Operations, type Origin } from '../../engine/operations/operations.js';
import { From, Ids, JsonBody } from '../../platform/http/parameters.js';
import { Route } from '../../platform/http/route.js';
import { Scopes } from './scopes.js';

const list = z.array(scopeSchema);
const WRITE = { body: list, reply: list, dryRun: true };

@ApiTags('Scopes')
@Controller('rest/scope')
export class ScopesController {
  constructor(
    private readonly operations: Operations,
    private readonly definitions: Definitions,
    private readonly scopes: Scopes,
  ) {}

  @Route('POST', 'Create scopes, which the caller can then sign in to', WRITE)
  create(@From() origin: Origin, @JsonBody() body: unknown): Promise<unknown> {
    return this.operations.write(origin, (op) => this.scopes.create(op, body));
  }

  @Route('GET :ids', "Read the token's scope, with its teams", { reply: list })
  get(@From() origin: Origin, @Ids() ids: string[]): Promise<Scope[]> {
    return this.operations.read(origin, (op) => this.definitions.get(op, SCOPE_KIND, ids));
  }

  @Route('POST :ids', "Replace the token's scope, with its teams", WRITE)
  update(@From() origin: Origin, @Ids() ids: string[], @JsonBody() body: unknown): Promise<unknown> {
    return this.operations.write(origin, (op) => this.definitions.update(op, SCOPE_KIND, body, ids));
  }

  @Route('DELETE :ids', 'Delete scopes with all that is in them', { dryRun: true })
  delete(@From() origin: Origin, @Ids() ids: string[]): Promise<unknown> {
    return this.operations.write(origin, (op) => this.scopes.delete(op, ids));
  }
}
