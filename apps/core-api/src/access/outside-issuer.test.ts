import { generateKeyPairSync } from 'node:crypto';
import { SignJWT } from 'jose';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { logger } from '#runtime';
import { type LocalHttp, startLocalHttp } from '../../../../test/support/local-http.js';
import { OutboundClient } from '../platform/outbound/outbound-client.js';
import { readSettings } from '../platform/settings.js';
import { KEY_SET_MS } from './issuer-keys.js';
import { checkIssuerSettings } from './issuer-settings.js';
import { OutsideIssuer } from './outside-issuer.js';

const newPair = (modulusLength = 2048) => generateKeyPairSync('rsa', { modulusLength });
const pairs = { old: newPair(), next: newPair() };
type KeyId = keyof typeof pairs;
const pemOf = ({ publicKey }: typeof pairs.old) => String(publicKey.export({ type: 'spki', format: 'pem' }));
const ISSUER = { SEPAL_JWT_ISSUER: 'issuer', SEPAL_JWT_AUDIENCE: 'sepal' };

let http: LocalHttp;
beforeEach(async () => {
  logger.silent = true;
  vi.useFakeTimers({ toFake: ['Date'] });
  http = await startLocalHttp();
});
afterEach(() => {
  vi.useRealTimers();
  http.close();
});

/** Answers the user of a token signed with that key, or the status of its refusal. */
function issuerWith(environment: object) {
  const settings = readSettings({ ...ISSUER, SEPAL_ALLOWED_HOSTS: http.host, ...environment });
  const issuer = new OutsideIssuer(settings, new OutboundClient(settings));
  return async (kid: KeyId, named = true) => {
    const token = await new SignJWT({ iss: 'issuer', aud: 'sepal', sub: 'dana' })
      .setProtectedHeader({ alg: 'RS256', ...(named && { kid }) })
      .setExpirationTime('1h')
      .sign(pairs[kid].privateKey);
    return issuer.verify(token).then(
      ({ sub }) => sub,
      ({ status }) => status,
    );
  };
}

const publish = (...ids: KeyId[]) =>
  http.on('keys', (_request, response) =>
    response.end(
      JSON.stringify({
        keys: ids.map((kid) => ({ ...pairs[kid].publicKey.export({ format: 'jwk' }), kid })),
      }),
    ),
  );
const fetches = () => http.receivedAt('keys').length;

test('a public key may be given on one line', async () => {
  const verify = issuerWith({ SEPAL_JWT_PUBLIC_KEY: pemOf(pairs.old).replaceAll('\n', '\\n') });
  expect([await verify('old'), await verify('next')]).toEqual(['dana', 401]);
});

test('a new key is fetched once the cool-down is over, and a withdrawn one lapses', async () => {
  const verify = issuerWith({ SEPAL_JWT_JWKS_URL: publish('old') });
  expect(await Promise.all([verify('old'), verify('old')])).toEqual(['dana', 'dana']);
  publish('old', 'next');
  expect([await verify('next'), fetches()]).toEqual([401, 1]);
  vi.advanceTimersByTime(KEY_SET_MS.coolDown);
  expect([await verify('next'), await verify('next', false), fetches()]).toEqual(['dana', 'dana', 2]);
  publish('next');
  vi.advanceTimersByTime(KEY_SET_MS.fresh);
  expect([await verify('old'), fetches()]).toEqual([401, 3]);
});

test('known keys serve for a while when the issuer is down, which is not asked again at once', async () => {
  const verify = issuerWith({ SEPAL_JWT_JWKS_URL: publish('old') });
  await verify('old');
  http.on('keys', (_request, response) => response.writeHead(502).end());
  vi.advanceTimersByTime(KEY_SET_MS.fresh);
  expect([await verify('old'), await verify('old'), fetches()]).toEqual(['dana', 'dana', 2]);
  vi.advanceTimersByTime(KEY_SET_MS.usable);
  expect([await verify('old'), await verify('old'), fetches()]).toEqual([503, 503, 3]);
});

test('incomplete or unusable settings are refused', () => {
  const key = { SEPAL_JWT_PUBLIC_KEY: pemOf(pairs.old) };
  const url = { SEPAL_JWT_JWKS_URL: publish('old') };
  for (const [environment, message] of [
    [key, 'Also set SEPAL_JWT_ISSUER, and SEPAL_JWT_AUDIENCE.'],
    [{ ...ISSUER, ...key, ...url }, 'not both'],
    [{ ...ISSUER, ...url }, `Add ${http.host} to SEPAL_ALLOWED_HOSTS`],
    [{ ...ISSUER, SEPAL_JWT_PUBLIC_KEY: 'key.pem' }, 'must be an RSA public key'],
    [{ ...ISSUER, SEPAL_JWT_PUBLIC_KEY: pemOf(newPair(1024)) }, 'at least 2048 bits'],
  ] as const)
    expect(() => checkIssuerSettings(readSettings(environment))).toThrow(message);
});
