import { Injectable } from '@nestjs/common';
import { HANDLER_IDENTIFIERS, invalid, quote } from '#domain';
import type { OperationInput } from '#script-handlers';
import type { ScopeConfig } from '../../engine/configuration/scope-config.js';
import type { RunOperation } from '../../engine/operations/operation.js';
import { HandlerKinds, type HandlerEdits, type HandlerKind } from '../../engine/pipeline/handler-kinds.js';
import type { Registration } from '../../engine/pipeline/registration.js';
import { checkScript } from './linking.js';
import { Sandbox } from './sandbox.js';
import { ScriptFiles } from './script-files.js';

@Injectable()
export class ScriptHandler implements HandlerKind {
  readonly name = 'script';

  constructor(
    kinds: HandlerKinds,
    private readonly sandbox: Sandbox,
    private readonly files: ScriptFiles,
  ) {
    kinds.add(this);
  }

  accepts(identifier: string): boolean {
    return identifier === HANDLER_IDENTIFIERS.script || identifier === HANDLER_IDENTIFIERS.legacyScript;
  }

  check({ id, script, module, enabled }: Registration, config: ScopeConfig): void {
    if (script !== undefined) checkScript(config, { name: id, source: script, module });
    else if (enabled)
      throw invalid(
        'F00000',
        `The handler ${quote(id)} has no script. Attach a .js file, or set Enabled to false until you have.`,
        { field: 'files' },
      );
  }

  async run(
    op: RunOperation,
    { id, script = '', module }: Registration,
    operation: OperationInput,
  ): Promise<HandlerEdits> {
    const { component, request, response } = await this.sandbox.run(op, {
      script: { name: id, source: script, module },
      operation,
    });
    return this.files.resolveEdits(op, operation, { component, request, response });
  }
}
