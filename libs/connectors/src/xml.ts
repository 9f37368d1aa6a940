// XML as JSON: an element is its text, or an object of `@attributes`, `#text` and children. Repeats are lists.
import { SaxesParser } from 'saxes';
import { invalid, LIMITS, listOf, quote, type Json } from '#domain';
import { isObject, textOf, type JsonObject } from './json.js';

const NAME = /^[\p{L}_][\p{L}\p{N}_.:-]*$/u;
const FORBIDDEN = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;

interface OpenElement {
  parts: Map<string, Json[]>;
  text: string;
}

function valueOf({ parts, text }: OpenElement): Json {
  if (parts.size === 0) return text;
  if (text.trim() !== '') parts.set('#text', [text]);
  return Object.fromEntries([...parts].map(([name, all]) => [name, all.length > 1 ? all : (all[0] ?? '')]));
}

/** Nothing if the text is not well formed. The entities of a DOCTYPE are never expanded. */
export function readXml(source: string): Json | undefined {
  const outer: OpenElement[] = [];
  let current: OpenElement = { parts: new Map(), text: '' };
  const parser = new SaxesParser();
  parser.on('text', (text) => (current.text += text));
  parser.on('cdata', (text) => (current.text += text));
  parser.on('opentag', ({ attributes }) => {
    // An element may take two levels: itself, and the list that it is in.
    if (outer.push(current) * 2 > LIMITS.jsonDepth) throw new RangeError('Nested too deep');
    const parts = Object.entries(attributes).map(([name, value]): [string, Json[]] => [`@${name}`, [value]]);
    current = { parts: new Map(parts), text: '' };
  });
  parser.on('closetag', ({ name }) => {
    const value = valueOf(current);
    current = outer.pop() ?? current;
    const siblings = current.parts.get(name);
    if (siblings) siblings.push(value);
    else current.parts.set(name, [value]);
  });
  try {
    parser.write(source.trimStart()).close();
    return valueOf(current);
  } catch {
    return undefined;
  }
}

function checkedName(name: string): string {
  if (NAME.test(name)) return name;
  throw invalid('F00000', `The request has the property ${quote(name)}, which is no XML name. Rename it.`);
}

function escaped(value: Json, name: string): string {
  const text = textOf(value);
  if (FORBIDDEN.test(text))
    throw invalid('F00000', `The request's ${quote(name)} holds a character that XML forbids. Remove it.`);
  return text.replace(/[&<>"\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function element(name: string, value: Json): string {
  if (value === null) return '';
  if (Array.isArray(value)) return value.map((item) => element(name, item)).join('');
  const parts: JsonObject = isObject(value) ? value : { '#text': value };
  let [attributes, content] = ['', ''];
  for (const [key, part] of Object.entries(parts)) {
    if (part === null) continue;
    if (key === '#text') content += escaped(part, name);
    else if (key.startsWith('@')) attributes += ` ${checkedName(key.slice(1))}="${escaped(part, key)}"`;
    else content += element(key, part);
  }
  return `<${checkedName(name)}${attributes}>${content}</${name}>`;
}

/** An object with one property names the root. Anything else is put in `<request>`. */
export function writeXml(value: Json): string {
  const [only, ...others] = isObject(value) ? Object.entries(value) : [];
  const isRoot = only && others.length === 0 && only[1] !== null && !Array.isArray(only[1]);
  const root = isRoot
    ? element(...only)
    : element('request', isObject(value) ? value : { item: listOf(value) });
  return `<?xml version="1.0" encoding="UTF-8"?>${root}`;
}
