import { ExpressAdapter } from '@nestjs/platform-express';
import type { Response } from 'express';
import { toExactJson } from './exact-numbers.js';
import { JSON_TYPE, type ReplyForm } from './negotiation.js';
import { contextOf } from './request-context.js';
import { toXml } from './xml.js';

/** Sends a body, or none, in the form that the caller asked for. */
export function sendData(response: Response, body: unknown, { type, preference }: ReplyForm): void {
  if (preference === 'minimal') {
    response.status(204).setHeader('Preference-Applied', 'return=minimal').end();
  } else if (body === undefined || body === null) response.send();
  else {
    if (preference) response.setHeader('Preference-Applied', 'return=representation');
    response.setHeader('Content-Type', type).send(type === JSON_TYPE ? toExactJson(body) : toXml(body));
  }
}

/** Sends what routes return. An interceptor could too, at a cost to every request. */
export class NegotiatingAdapter extends ExpressAdapter {
  override reply(response: Response, body: unknown, status?: number): unknown {
    const { replyForm } = contextOf(response.req);
    const plain = replyForm?.type === JSON_TYPE && !replyForm.preference && typeof body === 'object';
    if (!replyForm || plain) return super.reply(response, body, status);
    if (status) response.status(status);
    sendData(response, body, replyForm);
    return response;
  }
}
