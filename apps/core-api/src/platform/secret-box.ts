import { createCipheriv, createDecipheriv, hkdfSync, randomBytes } from 'node:crypto';
import { Inject, Injectable } from '@nestjs/common';
import { failed } from '#domain';
import { SETTINGS, type Settings } from './settings.js';

const CIPHER = 'aes-256-gcm';
const FORMAT = 'v1';

/** Encrypts the secrets that the database must hold, with a key that it does not hold. */
@Injectable()
export class SecretBox {
  /** The first seals. The token key still opens what was sealed before SEPAL_SECRET_KEY was set. */
  private readonly keys: Buffer[];

  constructor(@Inject(SETTINGS) { secretKey, tokenKey }: Settings) {
    const sources = secretKey === undefined ? [tokenKey] : [secretKey, tokenKey];
    this.keys = sources.map((source) => Buffer.from(hkdfSync('sha256', source, '', 'sepal secrets', 32)));
  }

  seal(secret: string): string {
    const nonce = randomBytes(12);
    const cipher = createCipheriv(CIPHER, this.keys[0] as Buffer, nonce);
    const sealed = Buffer.concat([cipher.update(secret, 'utf8'), cipher.final()]);
    return [FORMAT, ...[nonce, cipher.getAuthTag(), sealed].map((part) => part.toString('base64url'))].join(
      '.',
    );
  }

  open(box: string): string {
    const [, nonce, tag, sealed] = box.split('.').map((part) => Buffer.from(part, 'base64url')) as [
      Buffer,
      Buffer,
      Buffer,
      Buffer,
    ];
    for (const key of this.keys) {
      try {
        const decipher = createDecipheriv(CIPHER, key, nonce, { authTagLength: 16 }).setAuthTag(tag);
        return Buffer.concat([decipher.update(sealed), decipher.final()]).toString('utf8');
      } catch {
        // The next key may fit.
      }
    }
    throw failed(
      'T00000',
      'A stored secret cannot be decrypted. Restore SEPAL_SECRET_KEY (by default the token key), or set the secret again.',
    );
  }
}
