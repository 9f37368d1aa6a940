import { Injectable } from '@nestjs/common';
import { HANDLER_IDENTIFIERS, truncate } from '#domain';
import { logger } from '#runtime';
import type { OperationInput } from '#script-handlers';
import type { RunOperation } from '../../engine/operations/operation.js';
import { type HandlerEdits, type HandlerKind, HandlerKinds } from '../../engine/pipeline/handler-kinds.js';
import type { Registration } from '../../engine/pipeline/registration.js';
import { RUN_LIMITS } from '../../engine/run-log/run-log.js';

/** Writes the operation's context to the run log, and a line without its data to the server's log. */
@Injectable()
export class LogHandler implements HandlerKind {
  readonly name = 'log';

  constructor(kinds: HandlerKinds) {
    kinds.add(this);
  }

  accepts(identifier: string): boolean {
    return identifier === HANDLER_IDENTIFIERS.log;
  }

  run(
    { run: { record } }: RunOperation,
    _registration: Registration,
    input: OperationInput,
  ): Promise<HandlerEdits> {
    const heading = `${[input.phase, input.action, input.objectType, record.component].filter(Boolean).join(' ')} by ${input.user}`;
    logger.info(heading, { scope: input.scope, handler: record.handler });
    record.logs.push({
      level: 'INFO',
      message: truncate(`${heading}: ${JSON.stringify(input)}`, RUN_LIMITS.messageLength),
    });
    return Promise.resolve({});
  }
}
