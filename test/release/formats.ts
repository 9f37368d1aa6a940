import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const HERE = fileURLToPath(new URL('.', import.meta.url));

/** A part of the interface: each name with its entries, such as each route with its parameters. */
export type Listing = Record<string, string[]>;

export interface Recorded {
  /** Whose token is sent, if anyone's. */
  user: string | null;
  request: string;
  body?: unknown;
  reply: unknown;
}

/** What write.mjs kept of a release. */
export interface Format {
  name: string;
  folder: string;
  /** Where the backup was written, such as `linux-x64`. */
  platform: string;
  scope: string;
  settings: Record<string, string>;
  tokenKey: string;
  tokens: Record<string, string>;
  passwords: Record<string, string>;
  secrets: Record<string, string>;
  /** The id of a file that the clerk has uploaded and not attached. */
  upload: string;
  replies: Recorded[];
  interface: Record<string, Listing>;
}

function readFormat(name: string): Format {
  const folder = join(HERE, name);
  const read = (file: string) => JSON.parse(readFileSync(join(folder, file), 'utf8'));
  return {
    name,
    folder,
    ...read('release.json'),
    replies: read('replies.json'),
    interface: read('interface.json'),
  };
}

export const FORMATS = readdirSync(HERE)
  .filter((name) => /^format-\d+$/.test(name))
  .map(readFormat);
