import { createPublicKey, type KeyObject } from 'node:crypto';
import { SepalError } from '#domain';
import { StartupError } from '#runtime';
import { OutboundClient } from '../platform/outbound/outbound-client.js';
import { settingName, type SettingValues } from '../platform/settings.js';

const LEAST_KEY_BITS = 2048;

/** A PEM key or certificate. Many places that hold settings can only spell a line break as `\n`. */
export function publicKeyOf(pem: string): KeyObject {
  try {
    const key = createPublicKey(pem.replaceAll('\\n', '\n'));
    const bits = key.asymmetricKeyDetails?.modulusLength ?? 0;
    if (key.asymmetricKeyType === 'rsa' && bits >= LEAST_KEY_BITS) return key;
  } catch {
    // OpenSSL's own message would not help.
  }
  throw new StartupError(
    `SEPAL_JWT_PUBLIC_KEY must be an RSA public key of at least ${LEAST_KEY_BITS} bits, or its certificate, as PEM text.`,
  );
}

/** Half a configuration would refuse every outside token, or accept those meant for another service. */
export function checkIssuerSettings(settings: SettingValues): void {
  const { jwtIssuer, jwtAudience, jwtPublicKey, jwtJwksUrl, jwtScopeClaim } = settings;
  if ((jwtIssuer ?? jwtAudience ?? jwtPublicKey ?? jwtJwksUrl ?? jwtScopeClaim) === undefined) return;

  const missing = (['jwtIssuer', 'jwtAudience'] as const)
    .filter((key) => settings[key] === undefined)
    .map(settingName);
  if ((jwtPublicKey ?? jwtJwksUrl) === undefined) missing.push('SEPAL_JWT_PUBLIC_KEY or SEPAL_JWT_JWKS_URL');
  if (missing.length > 0)
    throw new StartupError(`The outside issuer is only partly set up. Also set ${missing.join(', and ')}.`);
  if (jwtPublicKey !== undefined && jwtJwksUrl !== undefined)
    throw new StartupError('Set SEPAL_JWT_PUBLIC_KEY or SEPAL_JWT_JWKS_URL, not both.');

  if (jwtPublicKey !== undefined) publicKeyOf(jwtPublicKey);
  try {
    if (jwtJwksUrl !== undefined) new OutboundClient(settings).assertAllowed(jwtJwksUrl);
  } catch (error) {
    if (!(error instanceof SepalError)) throw error;
    throw new StartupError(`SEPAL_JWT_JWKS_URL cannot be fetched. ${error.reason}`);
  }
}
