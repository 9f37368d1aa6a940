import { Controller, Res, type Type } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { Response } from 'express';
import { z } from 'zod';
import { type Category, nounOf } from '#domain';
import { searchRequestSchema } from '#search';
import type { Origin } from '../../engine/operations/operations.js';
import { flagSchema, From, JsonBody, parseJson, Query } from '../../platform/http/parameters.js';
import { Route } from '../../platform/http/route.js';
import { CATEGORY_PATHS } from '../components/category-paths.js';
import { sendDownload } from '../files/download.js';
import { parseEitherRequest } from '../search/short-request.js';
import { encodeCsv } from './csv-encoding.js';
import { CsvExports } from './csv-exports.js';

const postQuery = z.object({
  isAsync: flagSchema().describe('Has no effect: the reply is always the file'),
  locale: z.string().optional().describe("Head the columns with the tags' display names in this language"),
  valueSeparator: z.string().max(10).default(','),
  charset: z.enum(['utf-8', 'UTF-8']).optional().describe('By default, windows-1252 if that holds the text'),
});
const getQuery = postQuery.extend({ searchRequest: z.string().describe('A search request, as JSON') });
type PostQuery = z.infer<typeof postQuery>;
type GetQuery = z.infer<typeof getQuery>;

const SUMMARY = 'Export all the matches of a search as CSV';
const REPLY = { reply: z.string(), replyType: 'text/csv' };

export function csvController(category: Category): Type {
  @ApiTags('Exports')
  @Controller(CATEGORY_PATHS[category])
  class CsvController {
    constructor(private readonly exports: CsvExports) {}

    @Route('POST search/csv', SUMMARY, { ...REPLY, query: postQuery, body: searchRequestSchema })
    async post(
      @From() origin: Origin,
      @Query(postQuery) query: PostQuery,
      @JsonBody() body: unknown,
      @Res() response: Response,
    ): Promise<void> {
      const lines = this.exports.lines(origin, category, parseEitherRequest(body), query);
      const { charset, content } = await encodeCsv(lines, query.charset !== undefined);
      await sendDownload(response, `${nounOf(category)}s.csv`, `text/csv; charset=${charset}`, content);
    }

    @Route('GET search/csv', SUMMARY, { ...REPLY, query: getQuery })
    get(@From() origin: Origin, @Query(getQuery) query: GetQuery, @Res() response: Response): Promise<void> {
      return this.post(origin, query, parseJson(query.searchRequest, 'searchRequest'), response);
    }
  }
  return CsvController;
}
