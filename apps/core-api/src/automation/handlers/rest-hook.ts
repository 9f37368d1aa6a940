import { Injectable } from '@nestjs/common';
import {
  type Component,
  decodeText,
  failed,
  invalid,
  isCategory,
  isRecord,
  mergeComponents,
  type ObjectType,
  parseComponent,
  truncate,
} from '#domain';
import type { OperationInput } from '#script-handlers';
import { directoryOf } from '../../access/directory.js';
import { claimsOf, Tokens } from '../../access/tokens.js';
import type { RunOperation } from '../../engine/operations/operation.js';
import { type HandlerEdits, type HandlerKind, HandlerKinds } from '../../engine/pipeline/handler-kinds.js';
import { withoutSecrets } from '../../engine/pipeline/record-events.js';
import { RecordedCalls } from '../../engine/pipeline/recorded-calls.js';
import type { Registration } from '../../engine/pipeline/registration.js';
import { Veto } from '../../engine/run-log/outcome.js';
import { RUN_LIMITS } from '../../engine/run-log/run-log.js';
import type { OutboundRequest } from '../../platform/outbound/outbound-client.js';
import { HookCredentials } from './hook-credentials.js';

// FlowerDocs' own, the singular included.
const SUFFIXES: Partial<Record<ObjectType, string>> = {
  DOCUMENT: 'documents',
  FOLDER: 'folder',
  VIRTUAL_FOLDER: 'virtual_folders',
  TASK: 'tasks',
};
const CODE = /^[FT]\d{5}$/;

function contextTypeOf({ action }: OperationInput): string {
  if (action === 'SEARCH') return 'SearchOperationContext';
  if (action === 'ANSWER' || action === 'ASSIGN') return 'TaskOperationContext';
  if (action === 'CREATE' || action === 'UPDATE') return 'UpdateComponentOperationContext';
  return action === 'ADD_CONTENT' || action === 'DELETE_CONTENT'
    ? 'UpdateContentOperationContext'
    : 'DefaultComponentOperationContext';
}

function jsonIn(body: Buffer): Record<string, unknown> | undefined {
  try {
    const parsed: unknown = JSON.parse(decodeText(body));
    return isRecord(parsed) ? parsed : undefined;
  } catch {
    return undefined;
  }
}

/** A handler behind a URL: it is sent the operation's context, and may answer with edits or a refusal. */
@Injectable()
export class RestHook implements HandlerKind {
  readonly name = 'hook';

  constructor(
    kinds: HandlerKinds,
    private readonly calls: RecordedCalls,
    private readonly tokens: Tokens,
    private readonly credentials: HookCredentials,
  ) {
    kinds.add(this);
  }

  accepts(identifier: string): boolean {
    return /^https?:\/\//i.test(identifier);
  }

  check({ handler }: Registration): void {
    const details = { field: 'OperationHandler' };
    if (!URL.canParse(handler))
      throw invalid('F00000', 'The tag "OperationHandler" starts like a URL, but is not one.', details);
    const { username, password } = new URL(handler);
    if (username || password)
      throw invalid(
        'F00000',
        'Take the credentials out of the URL, and put them in the tag "Authorization".',
        details,
      );
  }

  async run(op: RunOperation, registration: Registration, input: OperationInput): Promise<HandlerEdits> {
    const url = new URL(registration.handler);
    url.pathname = `${url.pathname.replace(/\/$/, '')}/${op.scope}/${SUFFIXES[input.objectType] ?? input.objectType.toLowerCase()}/`;
    const { component, ...rest } = input;
    const context = {
      type: `com.flower.docs.operation.api.${contextTypeOf(input)}`,
      ...rest,
      components: component && [component],
    };

    const reply = await this.calls.send(op, {
      method: 'POST',
      url: url.href,
      headers: [['Content-Type', 'application/json'], ...(await this.identification(op, registration))],
      body: Buffer.from(JSON.stringify(context)),
    });
    if (!reply) return {};
    const answer = jsonIn(reply.body);
    if (reply.status >= 300) throw refusalOf(op, reply.status, new Map(reply.headers), answer);
    if (!answer && reply.body.length > 0)
      op.run.record.logs.push({
        level: 'WARN',
        message: 'The reply is not a JSON object, so it changes nothing.',
      });

    const objectOr = (value: unknown): object | undefined => (isRecord(value) ? value : undefined);
    const [edited] = Array.isArray(answer?.components) ? (answer.components as unknown[]) : [];
    return {
      component: isRecord(edited) && reply.sent ? rebased(edited, reply.sent, input) : objectOr(edited),
      request: objectOr(answer?.request),
      response: objectOr(answer?.response),
    };
  }

  private async identification(
    { config, user, cause, transaction }: RunOperation,
    { injectToken, authorization }: Registration,
  ): Promise<[string, string][]> {
    if (!injectToken) {
      if (!authorization) return [];
      const secret = this.credentials.open(authorization);
      transaction.secrets.add(secret);
      return [['Authorization', secret]];
    }
    const { value } = await this.tokens.issue(
      cause.claims ?? claimsOf(config, config.view(directoryOf).resolve(user)),
    );
    return [['token', value]];
  }
}

/** The edits that a hook made in an earlier try, on the component of this one. The rest of its answer is stale. */
function rebased(edited: object, sent: OutboundRequest, { component, objectType }: OperationInput): object {
  if (!isCategory(objectType) || !component) return edited;
  const { components } = JSON.parse(String(sent.body)) as { components: [object] };
  const [base, current, answered] = [components[0], component, edited].map(
    (one) => parseComponent(one) as Component,
  );
  return mergeComponents(base as Component, current as Component, answered as Component);
}

/** The body comes first, since a header cannot hold every text. */
function refusalOf(
  op: RunOperation,
  status: number,
  headers: Map<string, string>,
  body: Record<string, unknown> = {},
): Error {
  const code = [body.code, headers.get('code')].find(
    (value) => typeof value === 'string' && CODE.test(value),
  ) as string | undefined;
  const given = [body.message, headers.get('message')].find((value) => typeof value === 'string') ?? '';
  const unprefixed = given.replace(/^[FT]\d{5}:\s*/, '');
  const message = truncate(withoutSecrets(op, unprefixed), RUN_LIMITS.messageLength);
  if (code?.startsWith('F'))
    return new Veto(code, message || 'The operation was refused.', op.run.record.handler);
  return failed(code ?? 'T00000', `The hook answered ${status}${message && `: ${message}`}`);
}
