import { Inject, Injectable } from '@nestjs/common';
import { decodeProtectedHeader, errors, jwtVerify, SignJWT } from 'jose';
import { z } from 'zod';
import { type Caller, type Claims, claimsSchema, formatDate, SepalError, unauthenticated } from '#domain';
import type { ScopeConfig } from '../engine/configuration/scope-config.js';
import { OutboundClient } from '../platform/outbound/outbound-client.js';
import { SETTINGS, type Settings } from '../platform/settings.js';
import { ACCOUNTS } from './directory.js';
import { OutsideIssuer } from './outside-issuer.js';

export const TOKEN_SECONDS = { default: 3600, most: 366 * 86_400 } as const;
const MOST_REMEMBERED = 10_000;
// Not for ever, since an issuer may withdraw a key.
const REMEMBERED_MS = 60_000;

export const tokenSchema = z.object({ value: z.string(), expirationDate: z.string() }).meta({ id: 'Token' });
export type Token = z.infer<typeof tokenSchema>;

/** The claims of a local user. A name without an account says nothing of rights, so its token opens nothing. */
export function claimsOf(config: ScopeConfig, { id, groups, profiles }: Caller): Claims {
  const { scope } = config;
  const account = config.get(ACCOUNTS, id)?.stamp;
  if (account === undefined) return { sub: id, scope, groups: [], profiles: [], documents: [] };
  return { sub: id, scope, groups: [...groups], profiles: [...profiles], account };
}

const expired = (): Error => unauthenticated('T01015', 'The token has expired. Sign in again.');

function algorithmOf(token: string): string | undefined {
  try {
    return decodeProtectedHeader(token).alg;
  } catch {
    return undefined;
  }
}

/**
 * Signs and checks this server's tokens: HS256 over the bytes of SEPAL_TOKEN_KEY, as FlowerDocs does.
 * RS256 tokens are the outside issuer's, if there is one.
 */
@Injectable()
export class Tokens {
  private readonly key: Uint8Array;
  private readonly issuer?: OutsideIssuer;
  /** Checking a signature costs more than most reads. */
  private readonly verified = new Map<string, { claims: Claims; until: number }>();

  constructor(@Inject(SETTINGS) settings: Settings, outbound: OutboundClient) {
    this.key = new TextEncoder().encode(settings.tokenKey);
    if (settings.jwtIssuer !== undefined) this.issuer = new OutsideIssuer(settings, outbound);
  }

  /** Rights that rest on claims alone cannot be withdrawn, so they do not outlast the token that claimed them. */
  async issue(claims: Claims, seconds: number = TOKEN_SECONDS.default): Promise<Token> {
    const latest = claims.account === undefined ? claims.exp : undefined;
    const exp = Math.min(Math.ceil(Date.now() / 1000) + seconds, latest ?? Infinity);
    const value = await new SignJWT({ ...claims, exp })
      .setProtectedHeader({ alg: 'HS256', typ: 'JWT' })
      .setIssuedAt()
      .sign(this.key);
    return { value, expirationDate: formatDate(exp * 1000) };
  }

  async verify(token: string): Promise<Claims> {
    const known = this.verified.get(token);
    const claims = known && known.until > Date.now() ? known.claims : await this.check(token);
    if (claims.exp !== undefined && claims.exp * 1000 <= Date.now()) throw expired();
    return claims;
  }

  private async check(token: string): Promise<Claims> {
    try {
      const claims =
        this.issuer && algorithmOf(token) === 'RS256'
          ? await this.issuer.verify(token)
          : claimsSchema.parse((await jwtVerify(token, this.key, { algorithms: ['HS256'] })).payload);
      if (this.verified.size >= MOST_REMEMBERED) this.verified.clear();
      this.verified.set(token, { claims, until: Date.now() + REMEMBERED_MS });
      return claims;
    } catch (error) {
      if (error instanceof SepalError) throw error;
      if (error instanceof errors.JWTExpired) throw expired();
      throw unauthenticated(
        'T01014',
        'The token is malformed, or not signed with a key that this server trusts. Sign in again.',
      );
    }
  }
}
