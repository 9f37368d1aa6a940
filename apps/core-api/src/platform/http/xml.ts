import { ExactNumber } from './exact-numbers.js';

const NAME = /^(?!xml)[a-z_][\w.-]*$/i;
// XML 1.0 cannot hold these at all, not even as references.
const FORBIDDEN = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;
// A parser would turn a carriage return into a line feed, and in an attribute any white space into a space.
const IN_TEXT = /[&<>\r]/g;
const IN_ATTRIBUTE = /[&<>"\t\n\r]/g;
const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

function escaped(text: string, special: RegExp): string {
  return text
    .replace(FORBIDDEN, '\ufffd')
    .replace(special, (character) => ENTITIES[character] ?? `&#${character.charCodeAt(0)};`);
}

function content(value: unknown): string {
  if (value instanceof ExactNumber) return value.digits;
  if (value instanceof Date) return value.toISOString();
  if (Array.isArray(value)) return value.map((item) => element('item', item ?? null)).join('');
  if (typeof value !== 'object' || value === null) return escaped(String(value), IN_TEXT);
  return Object.entries(value)
    .map(([key, item]) => (item === undefined ? '' : element(key, item)))
    .join('');
}

function element(key: string, value: unknown): string {
  const [name, attributes] = NAME.test(key) ? [key, ''] : ['entry', ` key="${escaped(key, IN_ATTRIBUTE)}"`];
  return value === null
    ? `<${name}${attributes} nil="true"/>`
    : `<${name}${attributes}>${content(value)}</${name}>`;
}

/** A reply as XML: a key becomes an element, or an `entry` if it is no XML name, and a list holds `item`s. */
export function toXml(body: unknown): string {
  return `<?xml version="1.0" encoding="UTF-8"?>\n${element('response', body)}`;
}
