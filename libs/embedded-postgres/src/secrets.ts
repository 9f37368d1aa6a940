import { randomBytes, randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { link, mkdir, readFile, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { StartupError } from '#runtime';
import { errorCode, syncToDisk, type DataFolder } from './data-folder.js';

type SecretName = 'token-key' | 'database-password';

export function secretPath(folder: DataFolder, name: SecretName): string {
  return join(folder.secrets, name);
}

export async function readSecret(folder: DataFolder, name: SecretName): Promise<string> {
  const path = secretPath(folder, name);
  const secret = existsSync(path) ? (await readFile(path, 'utf8')).trim() : '';
  if (secret === '') throw new StartupError(`${path} is missing or empty. Put it back from a backup.`);
  return secret;
}

/** Reads a secret, generating it the first time. Nodes that start together get the same one. */
export async function keepSecret(folder: DataFolder, name: SecretName): Promise<string> {
  const path = secretPath(folder, name);
  if (!existsSync(path)) await createOnce(path, `${randomBytes(32).toString('base64url')}\n`);
  return readSecret(folder, name);
}

async function createOnce(path: string, content: string): Promise<void> {
  await mkdir(dirname(path), { recursive: true, mode: 0o700 });
  const draft = `${path}.${randomUUID()}`;
  try {
    await writeFile(draft, content, { mode: 0o600 });
    await syncToDisk(draft);
    // Unlike a rename, a link never replaces a file.
    await link(draft, path);
    await syncToDisk(dirname(path));
  } catch (error) {
    if (errorCode(error) !== 'EEXIST') throw error;
  } finally {
    await rm(draft, { force: true });
  }
}
