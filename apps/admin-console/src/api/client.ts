import { currentSession, setSession } from './session.js';

interface ErrorBody {
  code?: string;
  message?: string;
  requestId?: string;
  field?: string;
  handler?: string;
  line?: number;
}

/** A handler's message as its author wrote it, without the code that FlowerDocs puts in front. */
export function withoutCode(message: string): string {
  return message.replace(/^[FT]\d{5}: (?=.)/, '');
}

/** A refusal by the server. The status is 0 when it could not be reached. */
export class ApiError extends Error {
  constructor(
    readonly status: number,
    readonly details: ErrorBody,
  ) {
    super(withoutCode(details.message ?? `The server answered ${status}.`));
  }
}

type Query = Record<string, string | number | boolean | null | undefined>;

export interface RequestOptions {
  query?: Query;
  /** A string, a Blob or a FormData goes as it is; anything else as JSON. */
  body?: unknown;
  /** Told the fraction of the body that has been sent. */
  onProgress?: (fraction: number) => void;
}

/** A path whose interpolated values are escaped: path`/documents/${id}`. */
export function path(parts: TemplateStringsArray, ...values: string[]): string {
  return String.raw({ raw: parts }, ...values.map(encodeURIComponent));
}

/** `?a=1&b=2` without the empty values, or nothing. */
export function queryString(query: Query = {}): string {
  const given = Object.entries(query).flatMap(([name, value]) =>
    value === undefined || value === null || value === '' ? [] : [[name, String(value)]],
  );
  return given.length > 0 ? `?${new URLSearchParams(given).toString()}` : '';
}

async function refusalOf(status: number, reply: Blob): Promise<ApiError> {
  try {
    return new ApiError(status, JSON.parse(await reply.text()) as ErrorBody);
  } catch {
    return new ApiError(status, {});
  }
}

/** The bytes of a reply from under /rest. It uses XMLHttpRequest, since fetch reports no upload progress. */
export async function requestBlob(
  method: string,
  route: string,
  options: RequestOptions = {},
): Promise<Blob> {
  const { query, body, onProgress } = options;
  const token = route === '/authentication' ? undefined : currentSession()?.token;
  const raw =
    body === undefined || typeof body === 'string' || body instanceof Blob || body instanceof FormData;

  const xhr = new XMLHttpRequest();
  xhr.open(method, `/rest${route}${queryString(query)}`);
  xhr.responseType = 'blob';
  if (token) xhr.setRequestHeader('token', token);
  if (!raw) xhr.setRequestHeader('Content-Type', 'application/json');
  if (onProgress) xhr.upload.onprogress = ({ loaded, total }) => onProgress(total ? loaded / total : 0);
  await new Promise((resolve) => {
    xhr.onloadend = resolve;
    xhr.send(raw ? body : JSON.stringify(body));
  });

  if (xhr.status === 0)
    throw new ApiError(0, {
      message: 'The server cannot be reached. Check that it is running, and try again.',
    });
  const reply = (xhr.response as Blob | null) ?? new Blob();
  if (xhr.status < 400) return reply;
  const session = currentSession();
  if (xhr.status === 401 && session && session.token === token) setSession({ ...session, expired: true });
  throw await refusalOf(xhr.status, reply);
}

/** A reply from under /rest: parsed if it is JSON, else its text. */
export async function request<T>(method: string, route: string, options?: RequestOptions): Promise<T> {
  const reply = await requestBlob(method, route, options);
  const text = await reply.text();
  return (text && reply.type.includes('json') ? JSON.parse(text) : text) as T;
}

export const api = {
  get: <T>(route: string, query?: Query) => request<T>('GET', route, { query }),
  post: <T>(route: string, body?: unknown, query?: Query) => request<T>('POST', route, { body, query }),
  put: <T>(route: string, body?: unknown, query?: Query) => request<T>('PUT', route, { body, query }),
  delete: <T>(route: string, body?: unknown, query?: Query) => request<T>('DELETE', route, { body, query }),
};

/** The one item of a batch's reply. */
export function only<T>([item]: T[]): T {
  if (item === undefined) throw new ApiError(404, { message: 'The server answered with an empty list.' });
  return item;
}

/** Hands bytes to the browser as a download. The neutral type keeps them from ever being shown as a page. */
export function saveFile(content: BlobPart, name: string): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([content], { type: 'application/octet-stream' }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
