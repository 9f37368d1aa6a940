import { Catch, NotFoundException, type ArgumentsHost, type ExceptionFilter } from '@nestjs/common';
import type { Request, Response } from 'express';
import { absent, quote, SepalError, truncate } from '#domain';
import { logFailure } from '#runtime';
import { errorBody, toSepalError } from './error-body.js';
import { acceptedType, JSON_TYPE } from './negotiation.js';
import { sendData } from './replies.js';
import { contextOf, requestIdOf, routeOf } from './request-context.js';

const HEADER_LENGTH = 1000;

/** Printable ASCII: line breaks become spaces, and the rest is percent-encoded. */
export function headerSafe(text: string): string {
  return truncate(text, HEADER_LENGTH)
    .toWellFormed()
    .replace(/\s+/g, ' ')
    .replace(/[^\x20-\x7e]+/g, encodeURIComponent)
    .slice(0, HEADER_LENGTH * 2);
}

interface RouterLayer {
  route?: { methods: Record<string, boolean> };
  match(path: string): boolean;
}

function unknownRoute(request: Request, response: Response): SepalError {
  const layers = request.app.router.stack as unknown as RouterLayer[];
  const methods = layers.flatMap((layer) =>
    layer.route && layer.match(request.path) ? Object.keys(layer.route.methods) : [],
  );
  if (methods.length === 0)
    return absent('F00000', `There is no route ${quote(request.path)}. /docs lists them all.`);
  const allowed = [...new Set(methods)].join(', ').toUpperCase();
  response.setHeader('Allow', allowed);
  return new SepalError(
    'F00000',
    405,
    `${quote(request.path)} does not take ${request.method}. Use ${allowed}.`,
  );
}

/** An API whose errors have a body and statuses of their own. */
export interface ErrorDialect {
  paths: RegExp;
  answer(error: SepalError): { status: number; body: object };
}

/** Answers every failure with FlowerDocs' body and headers, and a true status. */
@Catch()
export class ErrorFilter implements ExceptionFilter {
  constructor(private readonly dialect: ErrorDialect) {}

  catch(thrown: unknown, host: ArgumentsHost): void {
    const request = host.switchToHttp().getRequest<Request>();
    const response = host.switchToHttp().getResponse<Response>();
    if (
      request.socket.destroyed &&
      !(thrown instanceof SepalError) &&
      /abort|premature/i.test(String(thrown))
    )
      return;

    const { failureContext, origin } = contextOf(request);
    const context = (): object => ({
      method: request.method,
      route: routeOf(request),
      scope: origin?.config.scope,
      user: origin?.caller.id,
      ...failureContext?.(),
    });
    const error =
      thrown instanceof NotFoundException
        ? unknownRoute(request, response)
        : thrown instanceof SepalError
          ? thrown
          : toSepalError(thrown, context());
    // A handler's technical exception is foreseen, but is as much a failure as any other.
    if (error === thrown && error.status === 500) logFailure('A request failed', error, context());
    // Part of a download is out: only a broken connection can still tell the client.
    if (response.headersSent) {
      response.destroy();
      return;
    }

    for (const name of ['Content-Disposition', 'Content-Length', 'Content-Type', 'ETag'])
      response.removeHeader(name);
    if (error.details.retryAfterSeconds) response.setHeader('Retry-After', error.details.retryAfterSeconds);
    const { status, body } = this.dialect.paths.test(request.path)
      ? this.dialect.answer(error)
      : { status: error.status, body: errorBody(error, requestIdOf(request)) };
    response.status(status).vary('Accept');
    response.set({ code: headerSafe(error.code), message: headerSafe(error.message) });
    sendData(response, body, { type: acceptedType(request) ?? JSON_TYPE });
  }
}
