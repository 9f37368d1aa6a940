import type { CanActivate, ExecutionContext } from '@nestjs/common';
import type { Request, Response } from 'express';
import { quote, SepalError } from '#domain';
import { contextOf } from './request-context.js';
import { REPLY_KIND, type ReplyKind } from './route.js';

// With the charset, so that an Accept header that names it matches too.
export const JSON_TYPE = 'application/json; charset=utf-8';
const OFFERED = [JSON_TYPE, 'application/xml; charset=utf-8', 'text/xml; charset=utf-8'];
const USUAL = new Set([undefined, '', '*/*', 'application/json', 'application/json, text/plain, */*']);
const RETURN_PREFERENCE = /(?:^|,)\s*return\s*=\s*"?(minimal|representation)"?\s*(?:[,;]|$)/i;

export type Preference = 'minimal' | 'representation';

/** How the caller wants the data of a reply. */
export interface ReplyForm {
  type: string;
  /** Only on a write that is no dry run. */
  preference?: Preference;
}

/** The content type that the Accept header prefers, if it takes any that we offer. */
export function acceptedType(request: Request): string | undefined {
  const { accept } = request.headers;
  if (USUAL.has(accept)) return JSON_TYPE;
  // A browser's address bar ranks XML above "anything", without anyone having asked for XML.
  if (accept?.includes('text/html') && request.accepts(JSON_TYPE)) return JSON_TYPE;
  return request.accepts(OFFERED) || undefined;
}

function preferenceOf({ headers: { prefer } }: Request): Preference | undefined {
  if (prefer === undefined) return undefined;
  return RETURN_PREFERENCE.exec(String(prefer))?.[1]?.toLowerCase() as Preference | undefined;
}

/** Settles the form of the reply before the route runs, so that a 406 has written nothing. */
export class NegotiationGuard implements CanActivate {
  canActivate(execution: ExecutionContext): boolean {
    const kind = Reflect.getMetadata(REPLY_KIND, execution.getHandler()) as ReplyKind | undefined;
    if (kind === undefined || kind === 'raw') return true;
    const [request, response] = execution.getArgs<[Request, Response]>();
    response.setHeader('Vary', 'Accept');

    const type = acceptedType(request);
    if (type === undefined) {
      const reason = `The Accept header is ${quote(request.headers.accept)}. Accept application/json, application/xml or text/xml.`;
      throw new SepalError('F00000', 406, reason);
    }
    const context = contextOf(request);
    const preference = kind === 'write' && !context.origin?.dryRun ? preferenceOf(request) : undefined;
    context.replyForm = { type, preference };
    return true;
  }
}
