import { Injectable } from '@nestjs/common';
import { absent, byId, type Category, type Component, LIMITS, quote, quoteAll, type TagClass } from '#domain';
import { parseSearchRequest, SEARCH_LIMITS, type SearchRequest, type SearchResponse } from '#search';
import type { Operation } from '../../engine/operations/operation.js';
import { Count, StartQuery, Text } from '../../platform/http/dto.js';
import { IsOptional } from '../../platform/validation.js';
import { ComponentReader } from '../components/component-reader.js';
import { Searches } from './searches.js';

export interface FolderSearch {
  id: string;
  category: Category;
  displayNames: NonNullable<TagClass['displayNames']>;
  request: SearchRequest;
}

export class ContentQuery extends StartQuery {
  @IsOptional() @Count(0, LIMITS.pageSize) max?: number;
  @IsOptional() @Text({ description: 'The id of the one search to run' }) search?: string;
}

export type SearchedContent = Omit<FolderSearch, 'request'> & SearchResponse;

/** The searches of a virtual folder's class. A class replaces an inherited search by using its id. */
export function searchesOf({ model }: Operation, folder: Component): FolderSearch[] {
  const declared = model
    .lineage(folder.data.classId)
    .toReversed()
    .flatMap(({ searches = [] }) => searches);
  return [...byId(declared).values()].map(
    ({ id, category = 'DOCUMENT', displayNames = [], request = {} }) => ({
      id,
      category,
      displayNames,
      request: parseSearchRequest(request),
    }),
  );
}

@Injectable()
export class VirtualFolders {
  constructor(
    private readonly reader: ComponentReader,
    private readonly searches: Searches,
  ) {}

  /** Variables take the tags as the caller reads them, so that the content does not betray a hidden one. */
  async content(op: Operation, id: string, { search, start, max }: ContentQuery): Promise<SearchedContent[]> {
    const [folder] = (await this.reader.get(op, 'VIRTUAL_FOLDER', [id])) as [Component];
    const all = searchesOf(op, folder);
    const chosen = all.filter((candidate) => candidate.id === (search ?? candidate.id));
    if (search !== undefined && chosen.length === 0) {
      const reason = `The class ${quote(folder.data.classId)} has no search ${quote(search)}. Its searches are: ${quoteAll(all.map((known) => known.id))}.`;
      throw absent('F00012', reason, { field: 'search' });
    }

    const content: SearchedContent[] = [];
    for (const { request, ...heading } of chosen) {
      // Java clients write a `max` of 0 into a class where none was given.
      const paged = { ...request, start, max: max ?? (request.max || SEARCH_LIMITS.defaultPageSize) };
      const response = await this.searches.search(op, heading.category, paged, { tags: folder.tags });
      content.push({ ...heading, buckets: [], ...response });
    }
    return content;
  }
}
