import { Injectable } from '@nestjs/common';
import { methodOf, parseStepHandler, type CallInput, type JsonObject } from '#connectors';
import { invalid, isCategory, quote, SepalError, type Component, type Json } from '#domain';
import type { OperationInput } from '#script-handlers';
import type { ScopeConfig } from '../../engine/configuration/scope-config.js';
import type { RunOperation } from '../../engine/operations/operation.js';
import type { OperationEvent } from '../../engine/pipeline/event.js';
import { HandlerKinds, type HandlerEdits, type HandlerKind } from '../../engine/pipeline/handler-kinds.js';
import type { Registration } from '../../engine/pipeline/registration.js';
import { checkScript } from '../scripts/linking.js';
import { ScriptFiles } from '../scripts/script-files.js';
import { calleeIn, ConnectorCalls } from './connector-calls.js';
import { CONNECTORS } from './connector-kind.js';
import { connectorIn } from './usages.js';

const FIELD = { field: 'OperationHandler' };

function targetOf({ handler }: Registration): { connector: string; method: string } {
  const target = parseStepHandler(handler);
  if (target) return target;
  throw invalid('F00000', `The handler ${quote(handler)} must read connector:<id>/<method>.`, FIELD);
}

/** A step sends the object that it fired on, and has its tags and identity as mergefields. */
function inputOf({ component, request }: OperationInput): CallInput {
  const { id, name, data, tags = [] } = (component ?? {}) as Partial<Component>;
  const ofTags = tags.map((tag): [string, Json] => [
    tag.name,
    tag.value.length > 1 ? tag.value : (tag.value[0] ?? null),
  ]);
  const mergefields = { ...Object.fromEntries(ofTags), id, name, classId: data?.classId };
  // Through JSON, which drops what is undefined.
  return JSON.parse(JSON.stringify({ request: component ?? request, mergefields })) as JsonObject;
}

/** A registration whose handler is `connector:<id>/<method>`. Its script is the step-level one. */
@Injectable()
export class ConnectorStep implements HandlerKind {
  readonly name = 'connector';

  constructor(
    kinds: HandlerKinds,
    private readonly calls: ConnectorCalls,
    private readonly files: ScriptFiles,
  ) {
    kinds.add(this);
  }

  accepts(identifier: string): boolean {
    return identifier.startsWith('connector:');
  }

  check(registration: Registration, config: ScopeConfig): void {
    const { connector, method } = targetOf(registration);
    const { id: name, script: source = '', module } = registration;
    checkScript(config, { name, source, module });
    try {
      methodOf(connectorIn(config, connector), method);
    } catch (error) {
      throw error instanceof SepalError ? invalid('F00000', error.reason, FIELD) : error;
    }
  }

  /** The step of a webhook runs when that is delivered, whatever operation its tags name. */
  appliesTo(_event: OperationEvent, registration: Registration, config: ScopeConfig): boolean {
    const { connector, method } = targetOf(registration);
    return config.get(CONNECTORS, connector)?.methods.find(({ id }) => id === method)?.type !== 'WEBHOOK';
  }

  async run(op: RunOperation, registration: Registration, operation: OperationInput): Promise<HandlerEdits> {
    const { connector, method } = targetOf(registration);
    const { objectType: category } = operation;
    const { edits } = await this.calls.call(op, calleeIn(op.config, connector, method), inputOf(operation), {
      context: 'Step',
      steps: [registration],
      operation,
      target: isCategory(category) ? (operation.component as Component | undefined) : undefined,
    });
    return this.files.resolveEdits(op, operation, edits);
  }
}
