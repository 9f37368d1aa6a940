import { createServer, IncomingMessage, ServerResponse } from 'node:http';
import { ExpressAdapter } from '@nestjs/platform-express';
import type { Express, Response } from 'express';
import { JSON_TYPE } from './negotiation.js';
import { sendData } from './replies.js';
import { contextOf } from './request-context.js';

export class HttpAdapter extends ExpressAdapter {
  /**
   * Express gives each request and reply its own prototype. V8 then keeps them until a full collection,
   * and reads their fields slowly. So they are made with that prototype from the start.
   */
  override initHttpServer(): void {
    const app = this.getInstance<Express>();
    class ExpressRequest extends IncomingMessage {}
    class ExpressResponse extends ServerResponse<ExpressRequest> {}
    app.request = Object.setPrototypeOf(ExpressRequest.prototype, app.request) as Express['request'];
    app.response = Object.setPrototypeOf(ExpressResponse.prototype, app.response) as Express['response'];
    this.httpServer = createServer(
      { IncomingMessage: ExpressRequest, ServerResponse: ExpressResponse as typeof ServerResponse },
      app,
    );
  }

  /** Sends what routes return. An interceptor could too, at a cost to every request. */
  override reply(response: Response, body: unknown, status?: number): unknown {
    const { replyForm } = contextOf(response.req);
    const plain = replyForm?.type === JSON_TYPE && !replyForm.preference && typeof body === 'object';
    if (!replyForm || plain) return super.reply(response, body, status);
    if (status) response.status(status);
    sendData(response, body, replyForm);
    return response;
  }
}
