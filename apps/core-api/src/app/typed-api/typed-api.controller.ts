import { All, Controller, Get, Req, Res, SetMetadata } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import type { Request, Response } from 'express';
import { decodeText, isRecord, SepalError } from '#domain';
import type { Operation } from '../../engine/operations/operation.js';
import { Operations, type Origin } from '../../engine/operations/operations.js';
import { quoteLongNumbers } from '../../platform/http/exact-numbers.js';
import type { ReplyForm } from '../../platform/http/negotiation.js';
import { From, parseJson, readBody } from '../../platform/http/parameters.js';
import { sendData } from '../../platform/http/replies.js';
import { contextOf } from '../../platform/http/request-context.js';
import { REPLY_KIND } from '../../platform/http/route.js';
import { loggable } from './failure-context.js';
import { findOperation, METHOD_OF, operationsOf, type Verb } from './operation-names.js';
import { type TypedClass, typedClassOf } from './typed-class.js';
import { TypedComponents } from './typed-components.js';
import { typedErrorOf } from './typed-errors.js';
import { TypedIndex } from './typed-index.js';
import { parseEmptyQuery, parseIdQuery, parseIndexQuery } from './typed-query.js';
import type { TypedData } from './typed-values.js';

interface Call {
  verb: Verb;
  query: object;
  body: unknown;
  form: ReplyForm;
}

type Reply = { data: TypedData | TypedData[] } | undefined;

async function exactJsonBody(request: Request): Promise<unknown> {
  const text = decodeText(await readBody(request));
  const body = parseJson(text, 'The body');
  const exact = quoteLongNumbers(text);
  return exact === text ? body : JSON.parse(exact);
}

/** Operations come and go with the classes, so two routes serve them all. /api/Spec describes them. */
@ApiExcludeController()
@Controller('api')
export class TypedApiController {
  constructor(
    private readonly operations: Operations,
    private readonly components: TypedComponents,
    private readonly index: TypedIndex,
  ) {}

  @Get(':operation')
  @SetMetadata(REPLY_KIND, 'data')
  read(@From() origin: Origin, @Req() request: Request, @Res() response: Response): Promise<void> {
    return this.serve(origin, request, response);
  }

  @All(':operation')
  @SetMetadata(REPLY_KIND, 'write')
  write(@From() origin: Origin, @Req() request: Request, @Res() response: Response): Promise<void> {
    return this.serve(origin, request, response);
  }

  private async serve(origin: Origin, request: Request, response: Response): Promise<void> {
    const operationId = String(request.params.operation);
    const { verb, ofClass } = findOperation(origin.config.view(operationsOf), operationId, request.method);
    const context = contextOf(request);
    const body = verb === 'Create' || verb === 'Update' ? await exactJsonBody(request) : undefined;
    const call: Call = { verb, query: request.query, body, form: context.replyForm as ReplyForm };

    const work = (op: Operation): Promise<Reply> => {
      // The class as the transaction sees it, which may be newer than the request.
      const typed = typedClassOf(op.model, op.caller, op.model.classFor(ofClass.category, ofClass.id));
      context.failureContext = () => ({
        operationId,
        query: loggable(call.query, typed, op.transaction.secrets),
        mutation: loggable(isRecord(body) && body.mutation, typed, op.transaction.secrets),
      });
      return this.perform(op, typed, call);
    };
    if (METHOD_OF[verb] === 'GET') sendData(response, await this.operations.read(origin, work), call.form);
    else if (origin.dryRun) sendData(response, await this.dryRun(origin, work), call.form);
    else {
      const reply = await this.operations.transactOptimistically(origin, work);
      if (verb === 'Create') {
        const { id } = reply?.data as { id: string };
        response.status(201).location(`/api/Read${ofClass.id}?id=${encodeURIComponent(id)}`);
      } else if (!reply) response.status(204);
      sendData(response, reply, call.form);
    }
  }

  private async perform(op: Operation, typed: TypedClass, { verb, query, body, form }: Call): Promise<Reply> {
    const wrapped = (data: TypedData | undefined): Reply => data && { data };
    const { components } = this;
    switch (verb) {
      case 'Index':
        return this.index.page(op, typed, parseIndexQuery(typed, query));
      case 'Read':
        return wrapped(await components.read(op, typed, parseIdQuery(query)));
      case 'Create':
        parseEmptyQuery(query);
        return wrapped(await components.create(op, typed, body));
      case 'Update':
        return wrapped(
          await components.update(op, typed, parseIdQuery(query), body, form.preference !== 'minimal'),
        );
      case 'Delete':
        return wrapped(
          await components.delete(op, typed, parseIdQuery(query), form.preference === 'representation'),
        );
    }
  }

  /** The usual report, with its error as this API would have answered it. */
  private async dryRun(origin: Origin, work: (op: Operation) => Promise<Reply>): Promise<object> {
    let thrown: unknown;
    const report = await this.operations.dryRun(origin, (op) =>
      work(op).catch((error: unknown) => {
        thrown = error;
        throw error;
      }),
    );
    return report.error && thrown instanceof SepalError ? { ...report, error: typedErrorOf(thrown) } : report;
  }
}
