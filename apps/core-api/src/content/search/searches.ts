import { Injectable } from '@nestjs/common';
import { byId, type Category, type Component, type Tag } from '#domain';
import {
  checkQuery,
  parseSearchRequest,
  resolveVariables,
  rowOf,
  runSearch,
  searchPage,
  type Highlight,
  type SearchQuery,
  type SearchRequest,
  type SearchResponse,
  type SearchRow,
} from '#search';
import type { Operation } from '../../engine/operations/operation.js';
import type { OperationEvent } from '../../engine/pipeline/event.js';
import { Pipeline } from '../../engine/pipeline/pipeline.js';
import { requireBinManager } from '../components/component-access.js';
import { runNotedSearch } from '../components/noted-search.js';

const WALK_PAGE_SIZE = 1000;

export interface SearchOptions {
  inRecoveryBin?: boolean;
  /** A virtual folder's tags, for `${tags.X}`. */
  tags?: Tag[];
}

/** How far a walk through all the matches of a search has come. */
export interface WalkPosition {
  cursor: string;
  start: number;
  found: number;
}

export interface WalkPage {
  /** As the BEFORE handlers left it. */
  query: SearchQuery;
  /** As the AFTER handlers left them. */
  rows: SearchRow[];
  /** What the rows were made from, by id. Not to be shown: neither handlers nor tag access have applied. */
  components: Map<string, Component>;
  next?: WalkPosition;
}

@Injectable()
export class Searches {
  constructor(private readonly pipeline: Pipeline) {}

  async search(
    op: Operation,
    category: Category,
    body: unknown,
    options: SearchOptions = {},
  ): Promise<SearchResponse> {
    const request = parseSearchRequest(body);
    // A handler may refuse a document to its reader, and is not asked about passages: so such a document gives none.
    const mayQuote = (object: Component): boolean =>
      !(['READ', 'GET_CONTENT'] as const).some((action) =>
        this.pipeline.isWatched(op, { objectType: category, action, subject: { id: object.id, object } }),
      );
    const response = await this.throughHandlers(op, category, request, options, (query) =>
      runNotedSearch(op, query, { mayQuote }),
    );
    const isShaped =
      response.results.some(({ highlights }) => highlights) &&
      this.pipeline.isWatched(op, { objectType: category, action: 'SEARCH', search: { request } });
    return isShaped ? { ...response, results: response.results.map(withShownPassages) } : response;
  }

  /** One step through all the matches, whatever the request's own paging. To handlers each step is a search. */
  async walk(
    op: Operation,
    category: Category,
    request: SearchRequest,
    from?: WalkPosition,
    options: SearchOptions = {},
  ): Promise<WalkPage> {
    const start = from?.start ?? 0;
    const paged = { ...request, start, max: WALK_PAGE_SIZE, aggregation: undefined, countUpTo: undefined };
    let page!: Omit<WalkPage, 'rows'>;
    const { results } = await this.throughHandlers(op, category, paged, options, async (query) => {
      const { components, next: cursor } = await searchPage(op.db.execute, op.scope, query, from?.cursor);
      const counting = { ...query, max: 0, facets: undefined };
      const found =
        from?.found ??
        (cursor ? (await runSearch(op.db.execute, op.scope, counting)).found : components.length);
      const next = cursor ? { cursor, found, start: start + components.length } : undefined;
      page = { query, components: byId(components), next };
      return { found, results: components.map((component) => rowOf(query, component)) };
    });
    return { ...page, rows: results };
  }

  /** `answer` is given the query as the BEFORE handlers leave it, and gives what the AFTER handlers see and may edit. */
  async throughHandlers(
    op: Operation,
    category: Category,
    given: SearchRequest,
    { inRecoveryBin, tags }: SearchOptions,
    answer: (query: SearchQuery) => Promise<SearchResponse>,
  ): Promise<SearchResponse> {
    if (inRecoveryBin) requireBinManager(op, 'search the recovery bin');
    const variables = { userId: op.user, tags };
    const resolved = resolveVariables(given, variables);
    const search: { request: SearchRequest; response?: SearchResponse } = { request: resolved };
    const event: OperationEvent = { objectType: category, action: 'SEARCH', search };
    await this.pipeline.run(op, [event], {
      perform: async () => {
        // A handler may have added criteria with variables of its own.
        const request = search.request === resolved ? resolved : resolveVariables(search.request, variables);
        search.response = await answer(
          checkQuery(request, { model: op.model, category, caller: op.caller, inRecoveryBin }),
        );
      },
    });
    return search.response as SearchResponse;
  }
}

/** A SEARCH handler may hide a field, so a row keeps only the passages of what it shows, and of files. */
function withShownPassages(row: SearchRow): SearchRow {
  const isShown = ({ field, text }: Highlight): boolean =>
    field === 'content' ||
    row.fields.some(({ name, value }) => name === field && value.replace(/\s+/g, ' ').includes(text));
  return { ...row, highlights: row.highlights?.filter(isShown) };
}
