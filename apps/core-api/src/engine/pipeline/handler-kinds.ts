import { Injectable } from '@nestjs/common';
import { HANDLER_IDENTIFIERS, invalid, quote, suggestion } from '#domain';
import type { OperationInput } from '#script-handlers';
import type { ScopeConfig } from '../configuration/scope-config.js';
import type { RunOperation } from '../operations/operation.js';
import type { OperationEvent } from './event.js';
import type { Registration } from './registration.js';

/** What a handler changed of its input. */
export type HandlerEdits = Pick<OperationInput, 'component' | 'request' | 'response'>;

/** One way to implement a handler: a script, a REST hook, a built-in. */
export interface HandlerKind {
  readonly name: string;
  /** Whether an `OperationHandler` value means this kind. */
  accepts(identifier: string): boolean;
  /** Refuses, when it is saved, a registration that could not work. */
  check?(registration: Registration, config: ScopeConfig): void;
  /** Spares a run, or a job, that would have nothing to do. */
  appliesTo?(event: OperationEvent, registration: Registration, config: ScopeConfig): boolean;
  /** Throws a Veto to refuse the operation. Its log goes to `op.run.record.logs`. */
  run(op: RunOperation, registration: Registration, input: OperationInput): Promise<HandlerEdits>;
}

/** Kinds add themselves here, since most of them depend on the services that depend on the pipeline. */
@Injectable()
export class HandlerKinds {
  private readonly kinds: HandlerKind[] = [];

  add(kind: HandlerKind): void {
    this.kinds.push(kind);
  }

  of(identifier: string): HandlerKind {
    const kind = this.kinds.find((candidate) => candidate.accepts(identifier));
    if (kind) return kind;
    const { drools, ...supported } = HANDLER_IDENTIFIERS;
    const reason =
      identifier === drools
        ? `Drools decision tables are not supported. Write the rule as a script, with the handler ${supported.script}.`
        : `The handler ${quote(identifier)} is unknown. Give an identifier or an http(s) URL.${suggestion(identifier, Object.values(supported))}`;
    throw invalid('F00000', reason, { field: 'OperationHandler' });
  }
}
