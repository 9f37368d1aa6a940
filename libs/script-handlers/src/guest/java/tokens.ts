import { native } from '../bridge.js';
import { bean, beanOf, id, listOf, required, text } from '../domain/bean.js';
import { IllegalStateException } from '../exceptions.js';
import { toBase64 } from './bytes.js';

const VALIDITY_SECONDS = 3600;

export class AuthenticatedUser extends bean({ id, scope: text, profiles: listOf(id), groups: listOf(id) }) {}

/** Signs in the sandbox's own process: the key is never sent to the server. */
export class JWTTokenHelper {
  #key = '';

  setSecretKey(key: unknown): void {
    this.#key = text.read(key) ?? '';
  }

  generate(given: unknown): object {
    if (!this.#key)
      throw new IllegalStateException('There is no key. Call setSecretKey(key) before generate(user).');
    const user = required(beanOf(AuthenticatedUser), given, 'an AuthenticatedUser');
    const iat = Math.floor(Date.now() / 1000);
    const exp = iat + VALIDITY_SECONDS;
    const claims = {
      sub: user.getId(),
      scope: user.getScope(),
      profiles: user.getProfiles(),
      groups: user.getGroups(),
      iat,
      exp,
    };
    const signed = [{ alg: 'HS256', typ: 'JWT' }, claims]
      .map((part) => toBase64(JSON.stringify(part), 'base64url'))
      .join('.');
    const value = `${signed}.${native('signHs256', this.#key, signed)}`;
    return {
      value,
      getValue: () => value,
      getExpirationDate: () => new Date(exp * 1000),
      toString: () => value,
    };
  }
}
