import type { KeyObject } from 'node:crypto';
import {
  type CryptoKey,
  decodeProtectedHeader,
  errors,
  type JWSHeaderParameters,
  type JWTPayload,
  jwtVerify,
} from 'jose';
import { type Claims, isRecord, isStorable, LIMITS, listOf, quote, unauthenticated } from '#domain';
import type { OutboundClient } from '../platform/outbound/outbound-client.js';
import { settingName, type SettingValues } from '../platform/settings.js';
import { IssuerKeys } from './issuer-keys.js';
import { publicKeyOf } from './issuer-settings.js';

// The issuer's clock may be ahead of ours. Expiry has no such grace: Tokens checks it again.
const CLOCK_SKEW_SECONDS = 30;

const CLAIM_FAULTS: Record<string, string> = {
  iss: 'does not match SEPAL_JWT_ISSUER',
  aud: 'does not include SEPAL_JWT_AUDIENCE',
  nbf: 'is in the future',
};

const rejected = (claim: string, fault: string): Error =>
  unauthenticated('T01014', `The token's claim ${quote(claim)} ${fault}. Get another from the issuer.`);

/** A claim by its whole name, which may be a URL, or else by a path such as `realm_access.roles`. */
function claimAt(payload: JWTPayload, name: string): unknown {
  const inner = (holder: unknown, key: string): unknown => (isRecord(holder) ? holder[key] : undefined);
  return payload[name] ?? name.split('.').reduce(inner, payload) ?? undefined;
}

function isName(value: unknown): value is string {
  return typeof value === 'string' && value !== '' && value.length <= LIMITS.idLength && isStorable(value);
}

/** Checks the RS256 tokens of the issuer that the SEPAL_JWT_ settings describe. */
export class OutsideIssuer {
  private readonly keysFor: (header: JWSHeaderParameters) => Promise<(CryptoKey | KeyObject)[]>;

  constructor(
    private readonly settings: SettingValues,
    outbound: OutboundClient,
  ) {
    const { jwtJwksUrl, jwtPublicKey = '' } = settings;
    if (jwtJwksUrl === undefined) {
      const keys = Promise.resolve([publicKeyOf(jwtPublicKey)]);
      this.keysFor = () => keys;
    } else {
      const published = new IssuerKeys(jwtJwksUrl, outbound);
      this.keysFor = (header) => published.keysFor(header);
    }
  }

  /** Takes only the user, the groups and the scope: any other claim could pass for one of our own. */
  async verify(token: string): Promise<Claims> {
    const payload = await this.payloadOf(token);
    const nameIn = (setting: 'jwtUserClaim' | 'jwtScopeClaim'): string => {
      const claim = this.settings[setting] ?? '';
      const value = claimAt(payload, claim);
      const name = Number.isSafeInteger(value) ? String(value) : value;
      if (isName(name)) return name;
      throw rejected(claim, `(${settingName(setting)}) must be text of 1 to ${LIMITS.idLength} characters`);
    };
    const { jwtGroupsClaim, jwtScopeClaim, jwtScope } = this.settings;
    const groups = listOf(claimAt(payload, jwtGroupsClaim));
    if (!groups.every(isName)) throw rejected(jwtGroupsClaim, '(SEPAL_JWT_GROUPS_CLAIM) must list names');
    return {
      sub: nameIn('jwtUserClaim'),
      scope: jwtScopeClaim === undefined ? jwtScope : nameIn('jwtScopeClaim'),
      groups,
      profiles: [],
      exp: payload.exp,
      outside: true,
    };
  }

  private async payloadOf(token: string): Promise<JWTPayload> {
    const options = {
      algorithms: ['RS256'],
      issuer: this.settings.jwtIssuer,
      audience: this.settings.jwtAudience,
      requiredClaims: ['exp'],
      clockTolerance: CLOCK_SKEW_SECONDS,
    };
    for (const key of await this.keysFor(decodeProtectedHeader(token))) {
      try {
        return (await jwtVerify(token, key, options)).payload;
      } catch (error) {
        if (error instanceof errors.JWTClaimValidationFailed) {
          const fault = error.reason === 'missing' ? 'is missing' : CLAIM_FAULTS[error.claim];
          throw rejected(error.claim, fault ?? 'is not valid');
        }
        if (!(error instanceof errors.JWSSignatureVerificationFailed)) throw error;
      }
    }
    throw unauthenticated('T01014', "The token is not signed with one of the issuer's keys. Get another.");
  }
}
