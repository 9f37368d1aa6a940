import { Inject, Injectable } from '@nestjs/common';
import {
  conceal,
  type Connector,
  mapSecrets,
  type Ports,
  secretsOf,
  type Surroundings,
  Trace,
  type Usage,
} from '#connectors';
import { absent, type Component, quote, suggestion } from '#domain';
import type { OperationInput } from '#script-handlers';
import type { ScopeConfig } from '../../engine/configuration/scope-config.js';
import type { RunOperation } from '../../engine/operations/operation.js';
import type { HandlerEdits } from '../../engine/pipeline/handler-kinds.js';
import { RecordedCalls } from '../../engine/pipeline/recorded-calls.js';
import type { Registration } from '../../engine/pipeline/registration.js';
import { mask } from '../../engine/run-log/masking.js';
import { Database } from '../../platform/database/database.js';
import { Session } from '../../platform/database/session.js';
import { SecretBox } from '../../platform/secret-box.js';
import { SETTINGS, type Settings } from '../../platform/settings.js';
import { ENVIRONMENT } from '../events/collections.js';
import { Sandbox } from '../scripts/sandbox.js';
import { CONNECTORS } from './connector-kind.js';
import { CredentialRow } from './credentials.repository.js';
import { LevelScripts } from './level-scripts.js';

export function connectorIn(config: ScopeConfig, id: string): Connector {
  const connector = config.get(CONNECTORS, id);
  if (connector) return connector;
  const known = config.all(CONNECTORS).map((candidate) => candidate.id);
  throw absent('F00012', `There is no connector ${quote(id)}.${suggestion(id, known)}`);
}

export interface UsageOptions {
  context: Surroundings['executionContext'];
  steps?: readonly Registration[];
  /** What a step fired on. */
  operation?: OperationInput;
  trace?: Trace;
}

/** Plugs the connector logic into the server's sandbox, outbound client and database. */
@Injectable()
export class Usages {
  private readonly side: Session;

  constructor(
    database: Database,
    private readonly sandbox: Sandbox,
    private readonly calls: RecordedCalls,
    private readonly box: SecretBox,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {
    this.side = database.session();
  }

  credentialsOf(scope: string, stored: Connector): CredentialRow {
    return new CredentialRow(this.side, this.box, scope, stored);
  }

  open(op: RunOperation, stored: Connector, options: UsageOptions): Usage & { edits: HandlerEdits } {
    const { steps = [], operation, trace = new Trace(false) } = options;
    const { secrets, dryRun, offline } = op.transaction;
    const scripts = new LevelScripts(this.sandbox, op, operation);
    const ports: Ports = {
      deadline: op.run.deadline,
      dryRun: dryRun || offline,
      credentials: this.credentialsOf(op.scope, stored),
      runScript: (script, event, variables) => scripts.run(script, event, variables),
      send: (request) => this.calls.send(op, request),
      conceal: (secret) => secrets.add(secret),
      mask: (text) => mask(text, secrets),
      warn: (message) => op.run.record.logs.push({ level: 'WARN', message }),
    };
    const connector = mapSecrets(stored, (sealed) => sealed && this.box.open(sealed));
    conceal(ports, ...secretsOf(connector).values());
    const surroundings = this.surroundingsOf(op, stored, options);
    return { connector, steps, surroundings, ports, trace, shared: { actionData: {} }, edits: scripts.edits };
  }

  private surroundingsOf(
    op: RunOperation,
    { module }: Connector,
    { context, steps, operation }: UsageOptions,
  ): Surroundings {
    const { publicUrl, host } = this.settings;
    const projectId = steps?.[0]?.module ?? module ?? '';
    const environment = op.config.all(ENVIRONMENT).filter(({ secret }) => !secret);
    return {
      serviceDomain: publicUrl === undefined ? host : new URL(publicUrl).host,
      scope: op.scope,
      requestId: op.cause.requestId,
      cycleId: (operation?.component as Component | undefined)?.workflow ?? projectId,
      projectId,
      cycleVariables: Object.fromEntries(environment.map(({ id, value }) => [id, value ?? ''])),
      executionContext: context,
    };
  }
}
