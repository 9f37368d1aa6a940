import type { Connector } from './definition.js';

/** What a read shows for a secret that is set. */
export const HIDDEN = '***';

const AUTH_SECRETS: Partial<Record<Connector['auth']['type'], string>> = {
  API_KEY: 'key',
  BASIC: 'password',
  SESSION: 'password',
  OAUTH2: 'clientSecret',
};

type Change = (value: string | undefined, place: string) => string | undefined;

/** A copy in which `change` has replaced each secret, set or not. The one list of where secrets are. */
export function mapSecrets(connector: Connector, change: Change): Connector {
  const copy = structuredClone(connector);
  const replace = (holder: object, key: string, prefix: string): void => {
    const value = change(Reflect.get(holder, key) as string | undefined, `${prefix}.${key}`);
    if (value === undefined) Reflect.deleteProperty(holder, key);
    else Reflect.set(holder, key, value);
  };
  const authSecret = AUTH_SECRETS[copy.auth.type];
  if (authSecret) replace(copy.auth, authSecret, 'auth');
  for (const method of copy.methods)
    if (method.type === 'WEBHOOK') replace(method, 'secret', `methods.${method.id}`);
  const { secrets = {} } = copy;
  for (const name of Object.keys(secrets)) replace(secrets, name, 'secrets');
  return copy;
}

/** The secrets that are set, by place. */
export function secretsOf(connector: Connector): Map<string, string> {
  const found = new Map<string, string>();
  mapSecrets(connector, (value, place) => {
    if (value) found.set(place, value);
    return value;
  });
  return found;
}

export function hideSecrets(connector: Connector): Connector {
  return mapSecrets(connector, (value) => value && HIDDEN);
}

export interface Box {
  seal(secret: string): string;
  open(sealed: string): string;
}

/** The connector as it is stored. A secret that is left out or given again stays as it was, bit for bit. */
export function sealSecrets(given: Connector, old: Connector | undefined, box: Box): Connector {
  const stored = old ? secretsOf(old) : new Map<string, string>();
  const secrets = old?.secrets ? { ...hideSecrets(old).secrets, ...given.secrets } : given.secrets;
  return mapSecrets(secrets ? { ...given, secrets } : given, (value, place) => {
    const kept = stored.get(place);
    if (value === undefined || value === HIDDEN) return kept;
    if (value === '') return undefined;
    return kept !== undefined && holds(box, kept, value) ? kept : box.seal(value);
  });
}

function holds(box: Box, sealed: string, value: string): boolean {
  try {
    return box.open(sealed) === value;
  } catch {
    // Its key is lost, and setting it again is the remedy.
    return false;
  }
}
