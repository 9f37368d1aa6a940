import { Controller, Inject, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { Request } from 'express';
import { decodeText } from '#domain';
import { Operations, type Origin } from '../../engine/operations/operations.js';
import { From, parseJson, PathValue, readBody } from '../../platform/http/parameters.js';
import { Roles, Route } from '../../platform/http/route.js';
import { SETTINGS, type Settings } from '../../platform/settings.js';
import { Authorizations, authorizationSchema, type Status, statusSchema } from './authorizations.js';
import { callSchema } from './call-input.js';
import { publicUrlOf } from './public-url.js';
import { callReportSchema, TestCalls } from './test-calls.js';

@ApiTags('Connectors')
@Roles('ADMIN')
@Controller('rest/connectors')
export class ConnectorsController {
  constructor(
    private readonly operations: Operations,
    private readonly testCalls: TestCalls,
    private readonly authorizations: Authorizations,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  @Route('POST :id/methods/:method', 'Call a method, and report each request and response', {
    body: callSchema,
    reply: callReportSchema,
    dryRun: true,
  })
  async call(
    @From() origin: Origin,
    @PathValue('id') id: string,
    @PathValue('method') method: string,
    @Req() request: Request,
  ): Promise<unknown> {
    const body = parseJson(decodeText(await readBody(request)).trim() || '{}', 'The body');
    return this.operations.write(origin, (op) => this.testCalls.run(op, id, method, body));
  }

  @Route('GET :id/status', 'Tell whether a connector holds a token, and where its webhooks are', {
    reply: statusSchema,
  })
  status(@From() origin: Origin, @PathValue('id') id: string, @Req() request: Request): Promise<Status> {
    const publicUrl = publicUrlOf(this.settings, request);
    return this.operations.read(origin, (op) => this.authorizations.status(op, id, publicUrl));
  }

  @Route('POST :id/authorization', 'Get the URL at which a person connects their account', {
    reply: authorizationSchema,
  })
  authorize(@From() origin: Origin, @PathValue('id') id: string, @Req() request: Request): Promise<unknown> {
    const publicUrl = publicUrlOf(this.settings, request);
    return this.operations.transact(origin, (op) => this.authorizations.begin(op, id, publicUrl));
  }

  @Route('DELETE :id/authorization', "Forget a connector's token or session")
  disconnect(@From() origin: Origin, @PathValue('id') id: string): Promise<void> {
    return this.operations.read(origin, (op) => this.authorizations.disconnect(op, id));
  }
}
