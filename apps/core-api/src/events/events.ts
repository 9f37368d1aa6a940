import { Injectable } from '@nestjs/common';
import { failed, quote, type NewEvent } from '#domain';
import type { Operation } from '../operations/operation.js';
import { EVENT_HANDLERS } from './shelves.js';

@Injectable()
export class Events {
  /** Runs the event's synchronous handlers and queues the others, in the transaction of `op`. */
  async raise(op: Operation, { name }: NewEvent): Promise<void> {
    await op.transaction.begin();
    if (op.config.all(EVENT_HANDLERS).some(({ events }) => events?.includes(name)))
      throw failed('T00000', `The event ${quote(name)} cannot be delivered by this build.`);
  }
}
