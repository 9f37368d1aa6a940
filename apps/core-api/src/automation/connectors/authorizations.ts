import { randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { z } from 'zod';
import {
  beginAuthorization,
  type Connector,
  CONNECTOR_LIMITS,
  finishAuthorization,
  type OAuth,
  type PendingAuthorization,
} from '#connectors';
import { conflict, invalid, quote } from '#domain';
import { ScopeConfigs } from '../../engine/configuration/scope-configs.js';
import { administratorFor, type Operation } from '../../engine/operations/operation.js';
import { Operations } from '../../engine/operations/operations.js';
import { Runner } from '../../engine/pipeline/runner.js';
import { Database } from '../../platform/database/database.js';
import { Session } from '../../platform/database/session.js';
import { Text } from '../../platform/http/dto.js';
import { SecretBox } from '../../platform/secret-box.js';
import { IsOptional } from '../../platform/validation.js';
import { connectorHeading } from './connector-calls.js';
import { insertAuthorization, takeAuthorization } from './connectors.repository.js';
import { fingerprintOf } from './credentials.repository.js';
import { connectorIn, Usages } from './usages.js';

export const CALLBACK_PATH = 'hooks/oauth2/callback';

export const statusSchema = z
  .object({
    type: z.string().describe('Of its authentication'),
    flow: z.string().optional(),
    connected: z.boolean().describe('It holds a token or a session'),
    expiresAt: z.string().optional(),
    refreshable: z.boolean().describe('It holds a refresh token'),
    error: z.string().optional().describe('Why the last renewal failed'),
    redirectUri: z.string().optional().describe('To register with the provider'),
    webhooks: z.array(z.object({ method: z.string(), url: z.string(), guarded: z.boolean() })),
  })
  .meta({ id: 'ConnectorStatus' });
export type Status = z.infer<typeof statusSchema>;

export const authorizationSchema = z.object({
  url: z.string().describe('Where to send the browser'),
  redirectUri: z.string(),
  expiresInSeconds: z.int(),
});

export class CallbackQuery {
  @Text() state = '';
  @IsOptional() @Text() code?: string;
  @IsOptional() @Text() error?: string;
  @IsOptional() @Text() error_description?: string;
}

interface Waiting extends PendingAuthorization {
  connector: string;
  fingerprint: string;
  user: string;
}

function codeFlowOf({ id, auth }: Connector): OAuth {
  if (auth.type === 'OAUTH2' && auth.flow === 'AUTHORIZATION_CODE') return auth;
  throw invalid(
    'F00000',
    `The connector ${quote(id)} needs no connecting: only the OAUTH2 flow AUTHORIZATION_CODE does.`,
  );
}

/** Connects a connector to a person's account, by OAuth 2.0's authorization code with PKCE. */
@Injectable()
export class Authorizations {
  private readonly side: Session;

  constructor(
    database: Database,
    private readonly configs: ScopeConfigs,
    private readonly operations: Operations,
    private readonly runner: Runner,
    private readonly usages: Usages,
    private readonly box: SecretBox,
  ) {
    this.side = database.session();
  }

  async status(op: Operation, id: string, publicUrl: string): Promise<Status> {
    const connector = connectorIn(op.config, id);
    const { credential, failure } = await this.usages.credentialsOf(op.scope, connector).read();
    const flow = connector.auth.type === 'OAUTH2' ? connector.auth.flow : undefined;
    const webhooks = connector.methods.filter(({ type }) => type === 'WEBHOOK');
    return {
      type: connector.auth.type,
      flow,
      connected: credential !== undefined,
      expiresAt:
        credential?.expiresAt === undefined ? undefined : new Date(credential.expiresAt).toISOString(),
      refreshable: credential?.refreshToken !== undefined,
      error: failure?.reason,
      redirectUri: flow === 'AUTHORIZATION_CODE' ? `${publicUrl}/${CALLBACK_PATH}` : undefined,
      webhooks: webhooks.map((method) => ({
        method: method.id,
        url: `${publicUrl}/hooks/${op.scope}/${id}/${method.id}`,
        guarded: method.secret !== undefined,
      })),
    };
  }

  async disconnect(op: Operation, id: string): Promise<void> {
    const credentials = this.usages.credentialsOf(op.scope, connectorIn(op.config, id));
    if (!op.transaction.dryRun) await credentials.replace({});
  }

  async begin(op: Operation, id: string, publicUrl: string): Promise<z.infer<typeof authorizationSchema>> {
    const stored = connectorIn(op.config, id);
    const auth = codeFlowOf(stored);
    const redirectUri = `${publicUrl}/${CALLBACK_PATH}`;
    // One callback serves every scope, so the state says which.
    const state = `${randomBytes(32).toString('base64url')}.${op.scope}`;
    const { url, pending } = await this.runner.run(op, connectorHeading(id, 'AUTHORIZE'), (acting) =>
      beginAuthorization(
        this.usages.open(acting, stored, { context: 'Authorization' }),
        auth,
        redirectUri,
        state,
      ),
    );
    const waiting: Waiting = { ...pending, connector: id, fingerprint: fingerprintOf(stored), user: op.user };
    await insertAuthorization(op, state, this.box.seal(JSON.stringify(waiting)));
    return { url, redirectUri, expiresInSeconds: CONNECTOR_LIMITS.authorizationSeconds };
  }

  /** Answers the id of the connector that is now connected. */
  async finish(answer: CallbackQuery, requestId: string): Promise<string> {
    const { state, code, error, error_description: description } = answer;
    const config = await this.configs.current(state.slice(state.indexOf('.') + 1));
    const sealed = config && (await takeAuthorization(this.side, config.scope, state));
    if (!config || !sealed)
      throw invalid(
        'F00000',
        'This authorization is unknown, already used or too old. Connect again from the console.',
      );
    if (code === undefined)
      throw invalid(
        'F00000',
        `The provider gave no code, but ${quote(description ?? error)}. Connect again.`,
      );

    const waiting = JSON.parse(this.box.open(sealed)) as Waiting;
    const stored = connectorIn(config, waiting.connector);
    if (fingerprintOf(stored) !== waiting.fingerprint)
      throw conflict('F00000', "The connector's authentication has changed meanwhile. Connect again.");
    await this.operations.transact({ config, caller: administratorFor(waiting.user), requestId }, (op) =>
      this.runner.run(op, connectorHeading(stored.id, 'AUTHORIZE'), async (acting) => {
        const usage = this.usages.open(acting, stored, { context: 'Authorization' });
        const credential = await finishAuthorization(usage, codeFlowOf(usage.connector), waiting, code);
        await this.usages.credentialsOf(op.scope, stored).replace({ credential });
      }),
    );
    return stored.id;
  }
}
