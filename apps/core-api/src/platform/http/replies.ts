import type { Response } from 'express';
import { toExactJson } from './exact-numbers.js';
import { JSON_TYPE, type ReplyForm } from './negotiation.js';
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
