import { decodeText, invalid, quote, type Json } from '#domain';
import type { Method } from './definition.js';
import { isObject, objectOf, pairsOf, readJson } from './json.js';
import { readXml, writeXml } from './xml.js';

export type Format = NonNullable<Method['format']>;

export const CONTENT_TYPES: Record<Format, string> = {
  JSON: 'application/json',
  FORM: 'application/x-www-form-urlencoded',
  XML: 'application/xml',
};

export function formatOf(contentType = ''): Format | undefined {
  const [type = ''] = contentType.toLowerCase().split(';');
  if (/[/+]json\s*$/.test(type)) return 'JSON';
  if (/[/+]xml\s*$/.test(type)) return 'XML';
  return type.trim() === CONTENT_TYPES.FORM ? 'FORM' : undefined;
}

/** A string is a body that a script has already written. */
export function writeBody(value: Json, format: Format): string {
  if (typeof value === 'string') return value;
  if (format === 'JSON') return JSON.stringify(value);
  if (format === 'XML') return writeXml(value);
  if (isObject(value)) return new URLSearchParams(pairsOf(value)).toString();
  throw invalid('F00000', `A form needs an object as its request, not ${quote(value)}.`);
}

export interface Body {
  text: string;
  /** An empty body is `{}`, and one that cannot be parsed is its text. */
  value: Json;
  /** The format that it claims, and is not. */
  malformed?: Format;
}

export function parseBody(text: string, contentType?: string): Body {
  if (text.trim() === '') return { text, value: {} };
  const format = formatOf(contentType);
  // JSON often travels under another type: it is curl's habit to call it a form.
  let value = format === 'JSON' || /^\s*[[{]/.test(text) ? readJson(text) : undefined;
  if (value === undefined && format === 'FORM') value = objectOf(new URLSearchParams(text));
  if (value === undefined && (format === 'XML' || (!format && /^\s*<\?xml/.test(text))))
    value = readXml(text);
  return value === undefined ? { text, value: text, malformed: format } : { text, value };
}

export function textOfBody(bytes: Buffer, contentType = ''): string {
  const charset =
    /charset="?([\w-]+)/i.exec(contentType)?.[1] ??
    /^<\?xml[^>]*encoding=["']([\w-]+)/.exec(bytes.toString('latin1', 0, 100))?.[1];
  return decodeText(bytes, charset);
}

export function readBody(bytes: Buffer, contentType?: string): Body {
  return parseBody(textOfBody(bytes, contentType), contentType);
}
