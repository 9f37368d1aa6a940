import { Controller, type Type } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { z } from 'zod';
import { groupSchema, isRecord, userSchema } from '#domain';
import { Operations, type Origin } from '../engine/operations/operations.js';
import { Count, Flag, Text } from '../platform/http/dto.js';
import { From, Ids, JsonBody, PathValue, Query } from '../platform/http/parameters.js';
import { Route } from '../platform/http/route.js';
import { Identities, type Identity, type IdentityType } from './identities.js';

class ReadQuery {
  @Flag() resolveAuthorities = false;
}

class SearchQuery {
  @Text() name = '';
}

class TeamQuery {
  @Count(1, 10_000) max = 100;
}

export function identitiesController(type: IdentityType): Type {
  const noun = type.toLowerCase();
  const one = type === 'USER' ? userSchema : groupSchema;
  const write = {
    body: type === 'USER' ? userSchema.extend({ password: z.string().optional() }) : one,
    reply: one,
    dryRun: true,
  };
  const read = { reply: z.array(one) };

  @ApiTags('Identity')
  @Controller(`rest/${noun}s`)
  class IdentitiesController {
    constructor(
      private readonly operations: Operations,
      private readonly identities: Identities,
    ) {}

    @Route('GET', `List every ${noun}`, read)
    all(@From() origin: Origin, @Query() query: ReadQuery): Promise<Identity[]> {
      return this.operations.read(origin, (op) =>
        this.identities.get(op, type, undefined, query.resolveAuthorities),
      );
    }

    @Route('GET search', `Find ${noun}s by part of their id or name`, read)
    search(@From() origin: Origin, @Query() { name }: SearchQuery): Promise<Identity[]> {
      return this.operations.read(origin, (op) => this.identities.search(op, type, name));
    }

    @Route('GET :ids', `Read ${noun}s`, read)
    get(@From() origin: Origin, @Ids() ids: string[], @Query() query: ReadQuery): Promise<Identity[]> {
      return this.operations.read(origin, (op) =>
        this.identities.get(op, type, ids, query.resolveAuthorities),
      );
    }

    @Route('POST', `Create a ${noun}`, write)
    create(@From() origin: Origin, @JsonBody() body: unknown): Promise<unknown> {
      return this.operations.write(origin, (op) => this.identities.save(op, type, body));
    }

    @Route('POST :id', `Replace a ${noun}`, write)
    update(@From() origin: Origin, @PathValue('id') id: string, @JsonBody() body: unknown): Promise<unknown> {
      return this.operations.write(origin, (op) => this.identities.save(op, type, body, id));
    }

    @Route('DELETE :ids', `Delete ${noun}s`, { dryRun: true })
    delete(@From() origin: Origin, @Ids() ids: string[]): Promise<unknown> {
      return this.operations.write(origin, (op) => this.identities.delete(op, type, ids));
    }
  }
  return IdentitiesController;
}

@ApiTags('Identity')
@Controller('rest')
export class AccountsController {
  constructor(
    private readonly operations: Operations,
    private readonly identities: Identities,
  ) {}

  @Route('PUT users/:id/password', 'Change a password', {
    body: z.object({ password: z.string() }),
    dryRun: true,
  })
  changePassword(
    @From() origin: Origin,
    @PathValue('id') id: string,
    @JsonBody() body: unknown,
  ): Promise<unknown> {
    const password = isRecord(body) ? body.password : undefined;
    const signedIn = origin.claims?.account !== undefined;
    return this.operations.write(origin, (op) => this.identities.changePassword(op, id, password, signedIn));
  }

  @Route('POST unlock/:id', 'Lift the lock-out of an account', { dryRun: true })
  unlock(@From() origin: Origin, @PathValue('id') id: string): Promise<unknown> {
    return this.operations.write(origin, (op) => this.identities.unlock(op, id));
  }

  @Route('GET profiles/:ids/users/:name', 'Find users among the members of teams', {
    reply: z.array(userSchema),
  })
  members(
    @From() origin: Origin,
    @Ids() teams: string[],
    @PathValue('name') name: string,
    @Query() { max }: TeamQuery,
  ): Promise<Identity[]> {
    return this.operations.read(origin, (op) => this.identities.searchTeams(op, teams, name).slice(0, max));
  }
}
