import { Inject, Injectable } from '@nestjs/common';
import { errors, jwtVerify, SignJWT } from 'jose';
import { z } from 'zod';
import { formatDate, isStorable, unauthenticated, type Caller } from '#domain';
import type { ScopeConfig } from '../configuration/scope-config.js';
import { SETTINGS, type Settings } from '../platform/settings.js';
import { ACCOUNTS } from './directory.js';

export const TOKEN_SECONDS = { default: 3600, most: 366 * 86_400 } as const;
const MOST_REMEMBERED = 10_000;

const name = z.string().min(1).refine(isStorable);

const claimsSchema = z.object({
  sub: name,
  scope: name,
  groups: z.array(name).default([]),
  profiles: z.array(name).default([]),
  exp: z.number().optional(),
  /** The stamp of the account. With it, rights are looked up at each request; without, the claims give them. */
  account: z.string().optional(),
  /** It opens only these documents. */
  documents: z.array(z.string()).optional(),
  readOnly: z.boolean().optional(),
});
export type Claims = z.infer<typeof claimsSchema>;

export const tokenSchema = z.object({ value: z.string(), expirationDate: z.string() }).meta({ id: 'Token' });
export type Token = z.infer<typeof tokenSchema>;

export function claimsOf(config: ScopeConfig, { id, groups, profiles }: Caller): Claims {
  return {
    sub: id,
    scope: config.scope,
    groups: [...groups],
    profiles: [...profiles],
    account: config.get(ACCOUNTS, id)?.stamp,
  };
}

const expired = (): Error => unauthenticated('T01015', 'The token has expired. Sign in again.');

/** Signs and checks this server's tokens: HS256 over the bytes of SEPAL_TOKEN_KEY, as FlowerDocs does. */
@Injectable()
export class Tokens {
  private readonly key: Uint8Array;
  /** Checking a signature costs more than most reads. */
  private readonly verified = new Map<string, Claims>();

  constructor(@Inject(SETTINGS) settings: Settings) {
    this.key = new TextEncoder().encode(settings.tokenKey);
  }

  async issue(claims: Claims, seconds: number = TOKEN_SECONDS.default): Promise<Token> {
    const exp = Math.ceil(Date.now() / 1000) + seconds;
    const value = await new SignJWT({ ...claims, exp })
      .setProtectedHeader({ alg: 'HS256', typ: 'JWT' })
      .setIssuedAt()
      .sign(this.key);
    return { value, expirationDate: formatDate(exp * 1000) };
  }

  async verify(token: string): Promise<Claims> {
    const claims = this.verified.get(token) ?? (await this.check(token));
    if (claims.exp !== undefined && claims.exp * 1000 <= Date.now()) throw expired();
    return claims;
  }

  private async check(token: string): Promise<Claims> {
    try {
      const claims = claimsSchema.parse(
        (await jwtVerify(token, this.key, { algorithms: ['HS256'] })).payload,
      );
      if (this.verified.size >= MOST_REMEMBERED) this.verified.clear();
      this.verified.set(token, claims);
      return claims;
    } catch (error) {
      if (error instanceof errors.JWTExpired) throw expired();
      throw unauthenticated(
        'T01014',
        "The token is malformed, or not signed with this server's key. Sign in again.",
      );
    }
  }
}
