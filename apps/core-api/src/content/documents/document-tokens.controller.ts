import { Controller } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { z } from 'zod';
import { renewalQuery, type Signed } from '../../access/tokens.controller.js';
import { type Token, Tokens, tokenSchema } from '../../access/tokens.js';
import { Operations } from '../../engine/operations/operations.js';
import { flagSchema, From, Ids, Query } from '../../platform/http/parameters.js';
import { Route } from '../../platform/http/route.js';
import { loadVisible } from '../components/component-access.js';

const documentQuery = renewalQuery.extend({ readOnly: flagSchema() });

@ApiTags('Sign-in')
@Controller('rest')
export class DocumentTokensController {
  constructor(
    private readonly operations: Operations,
    private readonly tokens: Tokens,
  ) {}

  @Route('POST token/document/:ids', 'Get a token that opens only these documents', {
    query: documentQuery,
    reply: tokenSchema,
  })
  async forDocuments(
    @From() origin: Signed,
    @Ids() documents: string[],
    @Query(documentQuery) query: z.infer<typeof documentQuery>,
  ): Promise<Token> {
    await this.operations.read(origin, (op) => loadVisible(op, 'DOCUMENT', documents));
    return this.tokens.issue({ ...origin.claims, documents, readOnly: query.readOnly }, query.validityTime);
  }
}
