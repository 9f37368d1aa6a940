import { Controller } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { RenewalQuery, type Signed } from '../../access/tokens.controller.js';
import { type Token, Tokens, tokenSchema } from '../../access/tokens.js';
import { Operations } from '../../engine/operations/operations.js';
import { Flag } from '../../platform/http/dto.js';
import { From, Ids, Query } from '../../platform/http/parameters.js';
import { Route } from '../../platform/http/route.js';
import { loadVisible } from '../components/component-access.js';

class DocumentQuery extends RenewalQuery {
  @Flag() readOnly = false;
}

@ApiTags('Sign-in')
@Controller('rest')
export class DocumentTokensController {
  constructor(
    private readonly operations: Operations,
    private readonly tokens: Tokens,
  ) {}

  @Route('POST token/document/:ids', 'Get a token that opens only these documents', { reply: tokenSchema })
  async forDocuments(
    @From() origin: Signed,
    @Ids() documents: string[],
    @Query() query: DocumentQuery,
  ): Promise<Token> {
    await this.operations.read(origin, (op) => loadVisible(op, 'DOCUMENT', documents));
    return this.tokens.issue({ ...origin.claims, documents, readOnly: query.readOnly }, query.validityTime);
  }
}
