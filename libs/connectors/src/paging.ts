import LinkHeader from 'http-link-header';
import { failed, invalid, listOf, quote, type Json } from '#domain';
import type { Paging } from './definition.js';
import { isObject, textOf, valueAt, withValueAt, type JsonObject } from './json.js';
import type { HttpResponse } from './ports.js';
import { headerOf } from './requests.js';

/** How to ask for one page. */
export interface PageAddress {
  parameters: JsonObject;
  /** Stands in for the endpoint and its query. */
  url?: string;
  /** The page number or offset. */
  position?: number;
}

export interface Page {
  /** As it came. */
  received: Json;
  /** As `after_action` left it. */
  value: Json;
  response: HttpResponse;
}

function addressOf(paging: Paging, position?: Json): PageAddress {
  const { type, parameter = type.toLowerCase(), size, sizeParameter } = paging;
  return {
    parameters: {
      ...(position !== undefined && { [parameter]: position }),
      ...(size !== undefined && { [sizeParameter]: size }),
    },
    position: typeof position === 'number' ? position : undefined,
  };
}

export function asksByPosition(paging: Paging | undefined): boolean {
  return paging?.type === 'PAGE' || paging?.type === 'OFFSET';
}

export function firstPage(paging: Paging): PageAddress {
  const { type, start = type === 'PAGE' ? 1 : 0 } = paging;
  return addressOf(paging, asksByPosition(paging) ? start : undefined);
}

/** Where a page has its list, if it has one. */
function listPath({ items }: Paging, page: Json): string | undefined {
  if (Array.isArray(page)) return '';
  if (items !== undefined && valueAt(page, items) !== undefined) return items;
  const lists = isObject(page) ? Object.keys(page).filter((key) => Array.isArray(page[key])) : [];
  return lists.length === 1 ? lists[0] : undefined;
}

function itemsOf(paging: Paging, page: Json): Json[] | undefined {
  const path = listPath(paging, page);
  // XML gives one item without a list around it, and none as empty text.
  const found = path === undefined ? undefined : (valueAt(page, path) ?? []);
  return found === undefined ? undefined : found === '' ? [] : listOf(found);
}

/** Counted before any script has filtered it. */
function sizeOf(paging: Paging, { received, value }: Page, isFirst: boolean): number {
  const items = itemsOf(paging, received) ?? itemsOf(paging, value);
  if (items) return items.length;
  // Services end in many ways, but a first page with content and no list is a mistake in the settings.
  const hasLists = isObject(received) && Object.values(received).some((part) => Array.isArray(part));
  const hasContent = paging.items === undefined ? textOf(received) !== '{}' : hasLists;
  if (typeof received === 'string' || (isFirst && hasContent))
    throw invalid('F00000', 'It is not clear where the page has its list. Name the place in paging.items.');
  return 0;
}

function nextLink({ headers, url }: HttpResponse): string | undefined {
  let next: URL;
  try {
    const [link] = LinkHeader.parse(headerOf(headers, 'link') ?? '').rel('next');
    if (!link) return undefined;
    next = new URL(link.uri, url);
  } catch {
    throw failed('T00000', 'The Link header of a page cannot be read, so the next page is unknown.');
  }
  return next.href;
}

/** Nothing after the last page. `origin` is the endpoint's: credentials follow no link to another. */
export function nextPage(
  paging: Paging,
  asked: PageAddress,
  page: Page,
  origin: string,
): PageAddress | undefined {
  if (asksByPosition(paging)) {
    // A short page is not the end: many services send fewer items than they were asked for.
    const size = sizeOf(paging, page, asked.position === firstPage(paging).position);
    if (size === 0) return undefined;
    return addressOf(paging, (asked.position ?? 0) + (paging.type === 'PAGE' ? 1 : size));
  }
  const { cursor: path = '' } = paging;
  const cursor =
    paging.type === 'LINK'
      ? nextLink(page.response)
      : (valueAt(page.received, path) ?? valueAt(page.value, path));
  if (cursor === undefined || cursor === null || cursor === '' || cursor === false) return undefined;
  if (typeof cursor !== 'string' || !/^https?:\/\//i.test(cursor) || !URL.canParse(cursor))
    return addressOf(paging, textOf(cursor));
  if (new URL(cursor).origin === origin) return { url: cursor, parameters: {} };
  throw invalid(
    'F00000',
    `The next page is at ${quote(new URL(cursor).origin)}. Paging stays on ${quote(origin)}.`,
  );
}

/** The first page with the items of all. Pages that have no list are given as a list of pages. */
export function joinPages(paging: Paging, pages: readonly Json[]): Json {
  const [first = {}] = pages;
  if (pages.length === 1 && listPath(paging, first) === undefined) return first;
  const listed = pages.find((page) => listPath(paging, page) !== undefined);
  if (listed === undefined) return [...pages];
  const items = pages.flatMap((page) => itemsOf(paging, page) ?? []);
  return withValueAt(listed, listPath(paging, listed) ?? '', items);
}
