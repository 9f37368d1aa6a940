import {
  createLocalJWKSet,
  type CryptoKey,
  errors,
  type JSONWebKeySet,
  type JWSHeaderParameters,
} from 'jose';
import { decodeText, messageOf, unavailable } from '#domain';
import { logger } from '#runtime';
import type { OutboundClient } from '../platform/outbound/outbound-client.js';

export const KEY_SET_MS = {
  /** Between two fetches, failed ones too, so that made-up tokens cannot flood the issuer. */
  coolDown: 30_000,
  fresh: 600_000,
  /** How long keys still serve while the issuer is out of reach. */
  usable: 3_600_000,
  fetch: 5000,
} as const;

/** An issuer's JWKS: fetched when first needed, when it has aged, and when a token names a key that it lacks. */
export class IssuerKeys {
  private known?: { find: ReturnType<typeof createLocalJWKSet>; fetchedAt: number };
  private lastFetch?: { startedAt: number; done: Promise<void> };

  constructor(
    private readonly url: string,
    private readonly outbound: OutboundClient,
  ) {}

  /** Several if the token does not say which key signed it. */
  async keysFor(header: JWSHeaderParameters): Promise<CryptoKey[]> {
    const keys = this.age() < KEY_SET_MS.fresh ? await this.matching(header) : [];
    if (keys.length > 0) return keys;
    await this.refresh();
    if (this.age() < KEY_SET_MS.usable) return this.matching(header);
    throw unavailable('T00008', "The issuer's keys could not be fetched. The server's log has the cause.", {
      retryAfterSeconds: KEY_SET_MS.coolDown / 1000,
    });
  }

  private age(): number {
    return Date.now() - (this.known?.fetchedAt ?? -Infinity);
  }

  private async matching(header: JWSHeaderParameters): Promise<CryptoKey[]> {
    try {
      return this.known ? [await this.known.find(header)] : [];
    } catch (error) {
      const keys: CryptoKey[] = [];
      if (error instanceof errors.JWKSMultipleMatchingKeys) for await (const key of error) keys.push(key);
      return keys;
    }
  }

  private refresh(): Promise<void> {
    if (!this.lastFetch || Date.now() - this.lastFetch.startedAt >= KEY_SET_MS.coolDown) {
      const done = this.fetch().catch((error: unknown) => {
        logger.warn(`Could not read the keys at SEPAL_JWT_JWKS_URL: ${messageOf(error)}`);
      });
      this.lastFetch = { startedAt: Date.now(), done };
    }
    return this.lastFetch.done;
  }

  private async fetch(): Promise<void> {
    const { status, body } = await this.outbound.send({
      method: 'GET',
      url: this.url,
      headers: [['accept', 'application/jwk-set+json, application/json']],
      timeoutMs: KEY_SET_MS.fetch,
    });
    if (status !== 200) throw new Error(`it answered ${status}`);
    const find = createLocalJWKSet(JSON.parse(decodeText(body)) as JSONWebKeySet);
    this.known = { find, fetchedAt: Date.now() };
  }
}
