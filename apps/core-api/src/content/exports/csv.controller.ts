import { Controller, Res, type Type } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { Response } from 'express';
import { z } from 'zod';
import { type Category, nounOf } from '#domain';
import { searchRequestSchema } from '#search';
import type { Origin } from '../../engine/operations/operations.js';
import { Flag, OneOf, Text } from '../../platform/http/dto.js';
import { From, JsonBody, parseJson, Query } from '../../platform/http/parameters.js';
import { Route } from '../../platform/http/route.js';
import { IsOptional } from '../../platform/validation.js';
import { CATEGORY_PATHS } from '../components/category-paths.js';
import { sendDownload } from '../files/download.js';
import { parseEitherRequest } from '../search/short-request.js';
import { encodeCsv } from './csv-encoding.js';
import { CsvExports } from './csv-exports.js';

class PostQuery {
  @Flag('Has no effect: the reply is always the file') isAsync = false;

  @IsOptional()
  @Text({ description: "Head the columns with the tags' display names in this language" })
  locale?: string;

  @Text({ max: 10 }) valueSeparator = ',';
  @IsOptional()
  @OneOf(['utf-8', 'UTF-8'], 'By default, windows-1252 if that holds the text')
  charset?: string;
}

class GetQuery extends PostQuery {
  @Text({ description: 'A search request, as JSON' }) searchRequest!: string;
}

const SUMMARY = 'Export all the matches of a search as CSV';
const REPLY = { reply: z.string(), replyType: 'text/csv' };

export function csvController(category: Category): Type {
  @ApiTags('Exports')
  @Controller(CATEGORY_PATHS[category])
  class CsvController {
    constructor(private readonly exports: CsvExports) {}

    @Route('POST search/csv', SUMMARY, { ...REPLY, body: searchRequestSchema })
    async post(
      @From() origin: Origin,
      @Query() query: PostQuery,
      @JsonBody() body: unknown,
      @Res() response: Response,
    ): Promise<void> {
      const lines = this.exports.lines(origin, category, parseEitherRequest(body), query);
      const { charset, content } = await encodeCsv(lines, query.charset !== undefined);
      await sendDownload(response, `${nounOf(category)}s.csv`, `text/csv; charset=${charset}`, content);
    }

    @Route('GET search/csv', SUMMARY, REPLY)
    get(@From() origin: Origin, @Query() query: GetQuery, @Res() response: Response): Promise<void> {
      return this.post(origin, query, parseJson(query.searchRequest, 'searchRequest'), response);
    }
  }
  return CsvController;
}
