import { isDeepStrictEqual } from 'node:util';
import { quote, type Json } from '#domain';
import { formatOf, parseBody, writeBody, type Body } from './bodies.js';
import type { JsonObject } from './json.js';
import type { MethodUsage } from './page-request.js';
import type { HeaderList } from './ports.js';
import { headerListOf, headerOf, headersForScripts } from './requests.js';
import { decide } from './script-events.js';
import { shownHeaders } from './trace.js';
import type { Values } from './variables.js';

const MOST_REPLY_HEADERS = 20;
// These frame the reply, or would act on the origin that the console runs in.
const RESERVED_HEADER =
  /^(content-(?!type$|language$)|access-control-|cross-origin-|set-cookie|service-worker|report|(x-content-type-options|x-request-id|x-frame-options|connection|keep-alive|transfer-encoding|trailer|upgrade|refresh|link|clear-site-data|alt-svc|nel|strict-transport-security)$)/i;
// No script or style sheet: a page of the origin could load it.
const REPLY_TYPE =
  /^(text\/(plain|html|xml|csv)|application\/([\w.-]+\+)?(json|xml)|application\/x-www-form-urlencoded)\s*(;[^,]*)?$/i;

export interface Delivery {
  /** Without its query. */
  url: string;
  headers: HeaderList;
  /** The query, without `key`. */
  parameters: JsonObject;
  body: Body;
}

export interface WebhookReply {
  status: number;
  headers: HeaderList;
  body: string;
}

export function plainReply(status: number, body: string): WebhookReply {
  return { status, headers: [['Content-Type', 'text/plain; charset=utf-8']], body };
}

/** Runs `before_webhook`: gives what to store, without credentials, or the reply with which a script refused it. */
export async function screenDelivery(
  usage: MethodUsage,
  { url, headers, parameters, body }: Delivery,
): Promise<{ request: Json; headers: HeaderList } | { refusal: WebhookReply }> {
  const values: Values = {
    method_endpoint: url,
    method_raw_request: body.text,
    method_request: body.value,
    method_request_headers: headersForScripts(headers),
    method_request_parameters: parameters,
    method_response: {},
    method_response_headers: {},
  };
  if (!(await decide(usage, 'before_webhook', values))) return { refusal: refusalOf(usage, values) };
  return { request: values.method_request ?? null, headers: shownHeaders(usage.ports, headers) };
}

/** A reply that a script has shaped is a 200, since that is how services check an address. */
function refusalOf({ ports }: MethodUsage, values: Values): WebhookReply {
  const content = values.method_response ?? {};
  const given = headerListOf(values.method_response_headers);
  const isEmpty = isDeepStrictEqual(content, {});
  if (isEmpty && given.length === 0) return plainReply(403, 'Webhook refused');

  const headers = given.filter(([name, value], at) => {
    const wellFormed = /^[\w-]{1,100}$/.test(name) && /^[\x20-\x7e]{0,1000}$/.test(value);
    const harmless =
      name.toLowerCase() === 'content-type' ? REPLY_TYPE.test(value) : !RESERVED_HEADER.test(name);
    if (wellFormed && harmless && at < MOST_REPLY_HEADERS) return true;
    ports.warn(`The reply header ${quote(name)} was left out: it is reserved, malformed or one too many.`);
    return false;
  });
  const type = headerOf(headers, 'content-type');
  if (type === undefined)
    headers.push([
      'Content-Type',
      `${typeof content === 'object' ? 'application/json' : 'text/plain'}; charset=utf-8`,
    ]);
  return { status: 200, headers, body: isEmpty ? '' : writeBody(content, formatOf(type) ?? 'JSON') };
}

/** Runs the events of an accepted delivery. Answers nothing if `after_webhook` filters it out. */
export async function processDelivery(
  usage: MethodUsage,
  request: Json,
  headers: HeaderList,
): Promise<{ response: Json; exit: boolean } | undefined> {
  const values: Values = {
    method_request: request,
    method_response: request,
    method_response_headers: headersForScripts(headers),
  };
  if (!(await decide(usage, 'after_webhook', values, (answer) => answer !== false))) return undefined;

  // A script may have changed either of the two. Text, as `http_request` gives it, is parsed.
  const changed = isDeepStrictEqual(values.method_response, request)
    ? values.method_request
    : values.method_response;
  values.method_response = typeof changed === 'string' ? parseBody(changed).value : (changed ?? null);
  const exit = await decide(usage, 'webhook_condition', values);
  return { response: values.method_response, exit };
}
