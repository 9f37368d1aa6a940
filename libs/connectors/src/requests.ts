import { invalid, quote, suggestion, type Json } from '#domain';
import { CONTENT_TYPES, formatOf, writeBody, type Format } from './bodies.js';
import { isWholeUrl } from './definition.js';
import { isObject, pairsOf, textOf, valueAt, type JsonObject } from './json.js';
import type { HeaderList, HttpRequest } from './ports.js';
import type { Values } from './variables.js';

const MERGEFIELD = /\{([^{}]+)\}/g;
const DOT_SEGMENT = /\/(\.|%2e){1,2}(\/|$)/i;

export function headerOf(headers: HeaderList, name: string): string | undefined {
  const values = headers.filter(([key]) => key.toLowerCase() === name.toLowerCase());
  return values.length > 0 ? values.map(([, value]) => value).join(', ') : undefined;
}

/** Adds a header, unless the definition or a script has set it. */
export function offerHeader(headers: HeaderList, name: string, value: string): void {
  if (headerOf(headers, name) === undefined) headers.push([name, value]);
}

/** Received headers for scripts, which spell their names in lower case or as `Content-Type`. */
export function headersForScripts(headers: HeaderList): JsonObject {
  return Object.fromEntries(
    headers.flatMap(([name]) => {
      const value = headerOf(headers, name) ?? '';
      const lower = name.toLowerCase();
      const spellings = [lower, lower.replace(/\b[a-z]/g, (letter) => letter.toUpperCase()), name];
      return spellings.map((spelling) => [spelling, value]);
    }),
  );
}

/** Of two spellings of one name, the later counts. Null leaves a header out. */
export function headerListOf(headers: Json | undefined): HeaderList {
  const byName = new Map(
    Object.entries(isObject(headers) ? headers : {}).map((header) => [header[0].toLowerCase(), header]),
  );
  return [...byName.values()].flatMap(([name, value]): HeaderList =>
    value === null ? [] : [[name, textOf(value)]],
  );
}

export function joinUrl(baseUrl = '', endpoint = ''): string {
  if (isWholeUrl(endpoint)) return endpoint;
  const [base = '', query] = baseUrl.split('?');
  const path = /^(\?|$)/.test(endpoint)
    ? base + endpoint
    : `${base.replace(/\/$/, '')}/${endpoint.replace(/^\//, '')}`;
  return query ? `${path}${path.includes('?') ? '&' : '?'}${query}` : path;
}

/** Fills `{mergefields}`. A value stays inside the path segment or query value that it was put in. */
export function fillUrl(template: string, mergefields: Json | undefined): string {
  const queryStart = template.includes('?') ? template.indexOf('?') : Infinity;
  const url = template.replace(MERGEFIELD, (_whole, name: string, at: number) => {
    const value = valueAt(mergefields, name);
    if (value === undefined || value === null || (value === '' && at < queryStart)) {
      const known = Object.keys(isObject(mergefields) ? mergefields : {});
      const hint = value === undefined ? suggestion(name, known) : '';
      throw invalid('F00000', `The endpoint needs the mergefield ${quote(name)}. Give it a value.${hint}`, {
        field: name,
      });
    }
    const text = Array.isArray(value) ? value.map(textOf).join(',') : textOf(value);
    return encodeURIComponent(text.toWellFormed());
  });
  const climbs = (address: string): boolean => DOT_SEGMENT.test(address.split('?')[0] ?? '');
  if (climbs(url) && !climbs(template))
    throw invalid(
      'F00000',
      'A mergefield is "." or "..", which would call another path. Give another value.',
    );
  return url;
}

/** A parameter replaces those of its name. The rest of the query stays as it was written. */
export function withParameters(address: string, parameters: Json | undefined): string {
  const pairs = pairsOf(parameters);
  const url = new URL(address);
  const replaced = new Set(pairs.map(([name]) => name));
  const kept = url.search
    .slice(1)
    .split('&')
    .filter((part) => [...new URLSearchParams(part).keys()].some((name) => !replaced.has(name)));
  const added = pairs.map((pair) => pair.map((text) => encodeURIComponent(text.toWellFormed())).join('='));
  url.search = [...kept, ...added].join('&');
  return url.href;
}

/** The request that a `before_*` event has left in the variables. A Content-Type there chooses the format. */
export function requestFrom(values: Values, method: string, address: string, format: Format): HttpRequest {
  const headers = headerListOf(values.method_request_headers);
  const url = withParameters(address, values.method_request_parameters);
  const content = values.method_request ?? null;
  const isEmpty = content === null || (method === 'DELETE' && textOf(content) === '{}');
  if (method === 'GET' || method === 'HEAD' || isEmpty) return { method, url, headers };
  offerHeader(headers, 'Content-Type', CONTENT_TYPES[format]);
  const body = writeBody(content, formatOf(headerOf(headers, 'content-type')) ?? format);
  return { method, url, headers, body: Buffer.from(body) };
}
