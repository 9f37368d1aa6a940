import { Injectable } from '@nestjs/common';
import { OutboundClient } from '../../platform/outbound/outbound-client.js';
import type { RunOperation } from '../operations/operation.js';
import { RUN_LIMITS } from '../run-log/run-log.js';
import type { OutboundCall } from '../run-log/run.js';

type OutboundRequest = Parameters<OutboundClient['send']>[0];
type OutboundReply = Awaited<ReturnType<OutboundClient['send']>>;

/** A handler's way to the outbound client: within its deadline, noted on its run, and only listed in a dry run. */
@Injectable()
export class RecordedCalls {
  constructor(private readonly client: OutboundClient) {}

  /** Answers nothing in a dry run. */
  async send(op: RunOperation, request: OutboundRequest): Promise<OutboundReply | undefined> {
    const { origin, pathname } = this.client.assertAllowed(request.url);
    const call: OutboundCall = {
      method: request.method,
      url: origin + pathname,
      made: !op.transaction.offline,
    };
    const { calls } = op.run.record.changes;
    if (calls.length < RUN_LIMITS.changes) calls.push(call);
    if (!call.made) return undefined;

    await op.transaction.callingOut();
    const timeoutMs = Math.max(1, Math.min(request.timeoutMs ?? Infinity, op.run.deadline - Date.now()));
    const reply = await this.client.send({ ...request, timeoutMs });
    call.status = reply.status;
    return reply;
  }
}
