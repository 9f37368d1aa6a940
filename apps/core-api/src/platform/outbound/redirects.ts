export type HeaderList = [string, string][];

/** One request of a call: the first, or one that a redirect asks for. */
export interface Hop {
  method: string;
  url: URL;
  headers: HeaderList;
  body?: Buffer;
}

const REDIRECT_STATUSES = new Set([301, 302, 303, 307, 308]);
/** Any other header may be a credential, whatever its name. */
const HARMLESS_HEADER =
  /^(accept(-charset|-encoding|-language)?|content-(type|encoding|language)|user-agent)$/i;

export function headerValue(headers: HeaderList, name: string): string | undefined {
  return headers.find(([candidate]) => candidate.toLowerCase() === name)?.[1];
}

export function redirectLocation(status: number, headers: HeaderList): string | undefined {
  return REDIRECT_STATUSES.has(status) ? headerValue(headers, 'location') : undefined;
}

/** The next request, with the method that browsers would use. */
export function redirected(hop: Hop, status: number, url: URL): Hop {
  const headers =
    url.origin === hop.url.origin ? hop.headers : hop.headers.filter(([name]) => HARMLESS_HEADER.test(name));
  const becomesGet = status === 303 ? hop.method !== 'HEAD' : status < 303 && hop.method === 'POST';
  return becomesGet
    ? { method: 'GET', url, headers: headers.filter(([name]) => !/^content-/i.test(name)) }
    : { ...hop, url, headers };
}
