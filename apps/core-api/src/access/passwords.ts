import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import { invalid, isStorable, normalize } from '#domain';

const LONGEST_PASSWORD = 1000;
// One of OWASP's equivalent settings for scrypt. Each hash names its own, so they can be raised.
const COST = { N: 2 ** 14, r: 8, p: 5 };
const KEY_BYTES = 32;

function derive(password: string, salt: Buffer, cost: typeof COST): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    scrypt(normalize(password), salt, KEY_BYTES, { ...cost, maxmem: 256 * cost.N * cost.r }, (error, key) => {
      if (error) reject(error);
      else resolve(key);
    });
  });
}

export function generatePassword(): string {
  return randomBytes(12).toString('hex');
}

/** The message never repeats the value. */
export function checkedPassword(password: unknown): string {
  if (
    typeof password === 'string' &&
    password !== '' &&
    password.length <= LONGEST_PASSWORD &&
    isStorable(password)
  )
    return password;
  throw invalid('F00323', `The password must be text of 1 to ${LONGEST_PASSWORD} characters.`, {
    field: 'password',
  });
}

export async function hashPassword(password: string): Promise<string> {
  const salt = randomBytes(16);
  const key = await derive(password, salt, COST);
  return ['scrypt', COST.N, COST.r, COST.p, salt.toString('base64'), key.toString('base64')].join('$');
}

/** Takes as long without a hash as with one, so that time does not tell which users exist. */
export async function verifyPassword(password: string, hash: string | null | undefined): Promise<boolean> {
  const [, N = COST.N, r = COST.r, p = COST.p, salt = '', key] = hash?.split('$') ?? [];
  const derived = await derive(password, Buffer.from(salt, 'base64'), {
    N: Number(N),
    r: Number(r),
    p: Number(p),
  });
  return key !== undefined && timingSafeEqual(derived, Buffer.from(key, 'base64'));
}
