import { Controller } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { z } from 'zod';
import { type Claims, formatDate, hasRole, ROLES } from '#domain';
import type { Origin } from '../engine/operations/operations.js';
import { Count } from '../platform/http/dto.js';
import { Body, From, PathValue, Query } from '../platform/http/parameters.js';
import { Route } from '../platform/http/route.js';
import { Authentication, SignIn } from './authentication.js';
import { USERS } from './directory.js';
import { type Token, TOKEN_SECONDS, Tokens, tokenSchema } from './tokens.js';

export class RenewalQuery {
  @Count(1, TOKEN_SECONDS.most) validityTime: number = TOKEN_SECONDS.default;
}

const names = z.array(z.string());
const callerSchema = z.object({
  id: z.string(),
  displayName: z.string().optional(),
  scope: z.string(),
  groups: names,
  profiles: names,
  roles: z.array(z.enum(ROLES)),
});

export type Signed = Origin & { claims: Claims };

@ApiTags('Sign-in')
@Controller('rest')
export class TokensController {
  constructor(
    private readonly authentication: Authentication,
    private readonly tokens: Tokens,
  ) {}

  @Route('POST authentication', 'Sign in', { public: true, reply: tokenSchema })
  signIn(@Body() body: SignIn): Promise<Token> {
    return this.authentication.signIn(body);
  }

  @Route('GET me', "Read the caller's groups, teams and roles", { reply: callerSchema })
  me(@From() { config, caller }: Origin): object {
    const { id, groups, profiles } = caller;
    const roles = ROLES.filter((role) => hasRole(caller, role));
    return {
      id,
      displayName: config.get(USERS, id)?.displayName,
      scope: config.scope,
      groups,
      profiles,
      roles,
    };
  }

  @Route('POST token/user', 'Get a new token, valid for so many seconds', { reply: tokenSchema })
  renew(@From() origin: Signed, @Query() { validityTime }: RenewalQuery): Promise<Token> {
    return this.tokens.issue(origin.claims, validityTime);
  }

  @Route('PUT token/user', 'Get a new token', { reply: tokenSchema })
  renewByDefault(@From() origin: Signed): Promise<Token> {
    return this.tokens.issue(origin.claims, TOKEN_SECONDS.default);
  }

  @Route('POST token/:token', 'Check a token', {
    reply: z.object({ user: z.string(), scope: z.string(), expirationDate: z.string().optional() }),
  })
  async validate(@PathValue('token') token: string): Promise<object> {
    const { sub, scope, exp } = (await this.authentication.authenticate(token)).claims;
    return { user: sub, scope, expirationDate: exp && formatDate(exp * 1000) };
  }
}
