import { Controller } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Operations, type Origin } from '../../engine/operations/operations.js';
import { From } from '../../platform/http/parameters.js';
import { Route } from '../../platform/http/route.js';
import { Reindex, reindexStateSchema, type ReindexState } from './reindex.js';

@ApiTags('Files')
@Controller('rest/reindex')
export class ReindexController {
  constructor(
    private readonly operations: Operations,
    private readonly reindex: Reindex,
  ) {}

  @Route('POST', "Read the scope's files again, unless that is under way", { reply: reindexStateSchema })
  start(@From() origin: Origin): Promise<ReindexState> {
    return this.operations.transact(origin, (op) => this.reindex.start(op));
  }

  @Route('GET', 'Say how far the reading of files has come', { reply: reindexStateSchema })
  state(@From() origin: Origin): Promise<ReindexState> {
    return this.operations.read(origin, (op) => this.reindex.state(op));
  }
}
