// How a recorded request is sent and what is kept of its reply. The writer and the tests share it.
import { createHash } from 'node:crypto';

/** The headers that describe a download. */
const FILE_HEADERS = ['content-type', 'content-disposition'];

/** Sends `{ request: 'GET /rest/me', body?, headers? }`. A body is JSON unless it is text or a form. */
export function send(url, token, { request, body, headers }) {
  const [method, path] = request.split(' ');
  const raw = body === undefined || typeof body === 'string' || body instanceof FormData;
  return fetch(url + path, {
    method,
    headers: { ...(token && { token }), ...(!raw && { 'Content-Type': 'application/json' }), ...headers },
    body: raw ? body : JSON.stringify(body),
  });
}

/** What later versions must answer too. An error's wording may change, so only its code and place are kept. */
export async function replyTo(url, token, request) {
  const response = await send(url, token, request);
  const { status, headers } = response;
  if (headers.has('content-disposition') && response.ok) {
    const bytes = Buffer.from(await response.arrayBuffer());
    const sha256 = createHash('sha256').update(bytes).digest('hex');
    return { status, ...Object.fromEntries(FILE_HEADERS.map((name) => [name, headers.get(name)])), sha256 };
  }
  const text = await response.text();
  const body = text && headers.get('content-type')?.includes('json') ? JSON.parse(text) : text;
  if (response.ok) return { status, body };
  // The typed API nests its error.
  const { code, field, handler, line, validationErrors } = body.error ?? body;
  const faults = validationErrors?.map(({ path, code }) => ({ path, code }));
  return JSON.parse(JSON.stringify({ status, error: { code, field, handler, line, faults } }));
}
