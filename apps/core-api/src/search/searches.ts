import { Injectable } from '@nestjs/common';
import type { Category } from '#domain';
import {
  checkQuery,
  parseSearchRequest,
  queryKey,
  resolveVariables,
  runSearch,
  type SearchQuery,
  type SearchRequest,
  type SearchResponse,
} from '#search';
import { requireBinManager } from '../components/component-access.js';
import type { Operation } from '../operations/operation.js';
import type { OperationEvent } from '../pipeline/event.js';
import { Pipeline } from '../pipeline/pipeline.js';

export interface SearchOptions {
  inRecoveryBin?: boolean;
}

@Injectable()
export class Searches {
  constructor(private readonly pipeline: Pipeline) {}

  search(
    op: Operation,
    category: Category,
    body: unknown,
    options: SearchOptions = {},
  ): Promise<SearchResponse> {
    return this.throughHandlers(op, category, body, options, (query) => find(op, query));
  }

  /**
   * The query of a search as the BEFORE handlers leave it, for those who page through its components themselves.
   * `answer` gives what the AFTER handlers see, and may edit.
   */
  async throughHandlers(
    op: Operation,
    category: Category,
    body: unknown,
    { inRecoveryBin }: SearchOptions,
    answer: (query: SearchQuery) => Promise<SearchResponse>,
  ): Promise<SearchResponse> {
    if (inRecoveryBin) requireBinManager(op, 'search the recovery bin');
    const search: { request: SearchRequest; response?: SearchResponse } = {
      request: parseSearchRequest(body),
    };
    const event: OperationEvent = { objectType: category, action: 'SEARCH', search };
    await this.pipeline.run(op, [event], {
      perform: async () => {
        const request = resolveVariables(search.request, { userId: op.user });
        search.response = await answer(
          checkQuery(request, { model: op.model, category, caller: op.caller, inRecoveryBin }),
        );
      },
    });
    return search.response as SearchResponse;
  }
}

/**
 * A handler that finds nothing may be about to create it. So it takes a lock named after the search, and looks again:
 * of many that race, one still finds nothing, and the others wait for its commit and find what it made.
 */
async function find(op: Operation, query: SearchQuery): Promise<SearchResponse> {
  const response = await runSearch(op.db.execute, op.scope, query);
  if (response.found > 0 || !op.run || op.transaction.dryRun) return response;
  await op.transaction.lock(`search ${queryKey(query)}`);
  return runSearch(op.db.execute, op.scope, query);
}
