import { createRequire } from 'node:module';
import type * as ClassValidator from 'class-validator';
import type { TagFormat } from './classes.js';

const loaded = new Map<string, typeof ClassValidator>();

/** One check, at its first use: the package's index takes 140 ms to load. */
function load(name: string): typeof ClassValidator {
  let part = loaded.get(name);
  if (!part) {
    const path = `class-validator/cjs/decorator/string/${name}.js`;
    loaded.set(name, (part = createRequire(import.meta.url)(path) as typeof ClassValidator));
  }
  return part;
}

const CHECKS: Record<TagFormat, (text: string) => boolean> = {
  email: (text) => load('IsEmail').isEmail(text),
  // A host on an intranet has no top-level domain.
  url: (text) => load('IsUrl').isURL(text, { require_protocol: true, require_tld: false }),
  uuid: (text) => load('IsUUID').isUUID(text),
  iban: (text) => load('IsIBAN').isIBAN(text),
};

export function hasFormat(format: TagFormat, text: string): boolean {
  return CHECKS[format](text);
}
