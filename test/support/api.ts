import { randomUUID } from 'node:crypto';
import { SignJWT } from 'jose';
import pg from 'pg';
import { expect, vi } from 'vitest';
import { queryOnce } from './database.js';
import { serversByUrl, type Sepal } from './server.js';

export interface Reply {
  status: number;
  headers: Headers;
  /** Parsed if it is JSON, else text. */
  body: any;
}

export const SCRIPT_HANDLER = 'com.flower.docs.core.tsp.operation.script.ScriptOperationHandler';
export const USER_PASSWORD = 'password-of-a-test-user';

export type Tags = Record<string, string | number | boolean | string[] | undefined>;

export const tagsOf = (tags: Tags = {}) =>
  Object.entries(tags).flatMap(([name, value]) =>
    value === undefined ? [] : { name, value: [value].flat().map(String) },
  );

/** A component's tags as an object, with single values unwrapped. */
export const valuesOf = (component: { tags: { name: string; value: string[] }[] }) =>
  Object.fromEntries(component.tags.map(({ name, value }) => [name, value.length === 1 ? value[0] : value]));

export const component = (classId: string, tags: Tags = {}, rest: object = {}) => ({
  name: classId,
  data: { classId },
  tags: tagsOf(tags),
  ...rest,
});

export const where = (name: string, operator: string, ...values: string[]) => ({
  filterClauses: [{ criteria: [{ name, operator, values }] }],
});

export function form(files: Record<string, string | Uint8Array>, document?: object): FormData {
  const data = new FormData();
  for (const [name, content] of Object.entries(files))
    data.append('file', new Blob([content as BlobPart]), name);
  if (document) data.append('document', JSON.stringify([document]));
  return data;
}

export interface HandlerOptions {
  id?: string;
  /** Such as `BEFORE CREATE DOCUMENT`. */
  on: string;
  script?: string | Uint8Array;
  /** A search request, or the text of a filter file. */
  filter?: object | string;
  /** Registration tags. StopOnException is true unless given. */
  tags?: Tags;
}

/** A signed-in user of a running server. Paths are relative to /rest. */
export class Api {
  constructor(
    readonly url: string,
    readonly token: string,
    readonly scope: string,
  ) {}

  static async signIn(url: string, user: string, password: string, scope = 'default'): Promise<Api> {
    const { value } = await new Api(url, '', scope).post('/authentication', { user, password, scope });
    return new Api(url, value, scope);
  }

  static admin(server: Sepal, scope = 'default'): Promise<Api> {
    return Api.signIn(server.url, 'admin', server.adminPassword, scope);
  }

  /** The administrator of a new, empty scope: what a test needs to be on its own. */
  static async inNewScope(server: Sepal, id = `s${randomUUID().slice(0, 8)}`): Promise<Api> {
    let root = roots.get(server);
    if (!root) roots.set(server, (root = Api.admin(server)));
    await (await root).post('/scope', [{ id }]);
    return Api.quickly(server.url, 'admin', server.adminPassword, id);
  }

  /** The token that a sign-in gives, without the password hash that makes each one slow on purpose. */
  private static async quickly(url: string, user: string, password: string, scope: string): Promise<Api> {
    const { databaseUrl, tokenKey } = serversByUrl.get(url) ?? {};
    if (!databaseUrl || !tokenKey) return Api.signIn(url, user, password, scope);
    const [{ stamp }] = await queryOnce(
      databaseUrl,
      `SELECT body->>'stamp' AS stamp FROM definitions WHERE scope = ${pg.escapeLiteral(scope)} AND kind = 'account' AND id = ${pg.escapeLiteral(user)}`,
    );
    const token = new SignJWT({ sub: user, scope, account: stamp })
      .setProtectedHeader({ alg: 'HS256' })
      .setExpirationTime('1h');
    return new Api(url, await token.sign(Buffer.from(tokenKey)), scope);
  }

  /** The same user on another node, or after a restart. */
  on(server: { url: string }): Api {
    return new Api(server.url, this.token, this.scope);
  }

  async send(
    method: string,
    path: string,
    body?: unknown,
    headers: Record<string, string> = {},
  ): Promise<Reply> {
    const raw =
      body === undefined ||
      body instanceof FormData ||
      typeof body === 'string' ||
      body instanceof Uint8Array;
    const response = await fetch(`${this.url}/rest${path}`, {
      method,
      headers: {
        ...(this.token && { token: this.token }),
        ...(!raw && { 'Content-Type': 'application/json' }),
        ...headers,
      },
      body: raw ? (body as BodyInit) : JSON.stringify(body),
    });
    const text = await response.text();
    const json = text && response.headers.get('content-type')?.includes('application/json');
    return { status: response.status, headers: response.headers, body: json ? JSON.parse(text) : text };
  }

  /** The body of a reply that must be 200. */
  async ok(method: string, path: string, body?: unknown): Promise<any> {
    const reply = await this.send(method, path, body);
    expect(reply.status, `${method} ${path}: ${JSON.stringify(reply.body)}`).toBe(200);
    return reply.body;
  }

  get = (path: string) => this.ok('GET', path);
  post = (path: string, body?: unknown) => this.ok('POST', path, body);
  put = (path: string, body?: unknown) => this.ok('PUT', path, body);
  delete = (path: string, body?: unknown) => this.ok('DELETE', path, body);

  /** `400 F00033`, or `200`. */
  async outcome(method: string, path: string, body?: unknown): Promise<string> {
    const reply = await this.send(method, path, body);
    return reply.status === 200 ? '200' : `${reply.status} ${reply.body.code}`;
  }

  async create(path: string, one: object): Promise<any> {
    return (await this.post(path, [one]))[0];
  }

  /** Creates a class and the tag classes that it needs. Each tag is a type, or `{type, ...reference fields}`. */
  async defineClass(
    id: string,
    tags: Record<string, string | Record<string, unknown>> = {},
    rest: Record<string, unknown> = {},
  ): Promise<void> {
    const known = (await this.get('/tagclass')).map((tagClass: { id: string }) => tagClass.id);
    const tagReferences = [];
    for (const [tagName, given] of Object.entries(tags)) {
      const { type, allowedValues, ...reference } =
        typeof given === 'string' ? ({ type: given } as Record<string, unknown>) : given;
      if (!known.includes(tagName)) await this.post('/tagclass', [{ id: tagName, type, allowedValues }]);
      tagReferences.push({ tagName, ...reference });
    }
    const definition = { id, category: 'DOCUMENT', data: { ACL: 'acl-readonly' }, tagReferences, ...rest };
    await this.post(`/${definition.category.toLowerCase().replace('_', '')}class`, [definition]);
  }

  /** Creates a user, and signs them in. */
  async addUser(id: string, rest: object = {}): Promise<Api> {
    await this.post('/users', { id, password: USER_PASSWORD, ...rest });
    return Api.quickly(this.url, id, USER_PASSWORD, this.scope);
  }

  /** Sends a registration: a new one, or with `replace` a new version of it. */
  sendHandler(
    { id = randomUUID(), on, script, filter, tags }: HandlerOptions,
    replace = false,
  ): Promise<Reply> {
    const [ExecutionPhase, Action, ObjectType] = on.split(' ');
    const registration = component(
      'OperationHandlerRegistration',
      {
        OperationHandler: SCRIPT_HANDLER,
        ExecutionPhase,
        Action,
        ObjectType,
        StopOnException: true,
        ...tags,
      },
      { id, name: id },
    );
    const files = {
      ...(script !== undefined && { 'handler.js': script }),
      ...(filter && { request: typeof filter === 'string' ? filter : JSON.stringify(filter) }),
    };
    const path = replace ? `/documents/${id}` : '/documents';
    return Object.keys(files).length > 0
      ? this.send('POST', `${path}/unique`, form(files, registration))
      : this.send('POST', path, [registration]);
  }

  /** Registers a handler, and answers its id. */
  async addHandler(options: HandlerOptions, replace = false): Promise<string> {
    const reply = await this.sendHandler(options, replace);
    expect(reply.status, JSON.stringify(reply.body)).toBe(200);
    return reply.body[0].id;
  }

  async runs(query: Record<string, string> = {}): Promise<any[]> {
    return (await this.get(`/handlers/runs?${new URLSearchParams({ max: '1000', ...query })}`)).results;
  }

  async count(path: string, classId: string): Promise<number> {
    return (await this.post(`${path}/search`, { ...where('classid', 'EQUALS_TO', classId), max: 0 })).found;
  }

  /** Waits until no job is waiting or running. */
  async settled(timeout = 60_000): Promise<void> {
    const databaseUrl = serversByUrl.get(this.url)?.databaseUrl;
    const pending = async () => {
      // One statement is exact. Between two routes, a job can change state or hand over to another.
      const due = `SELECT FROM jobs WHERE scope = '${this.scope}' AND NOT dead AND (attempts > 0 OR run_at <= now())`;
      if (databaseUrl) return (await queryOnce(databaseUrl, due)).length;
      let total = 0;
      for (const state of ['waiting', 'processing', 'waiting'])
        total += await this.get(`/jobs/${state}/count`);
      return total;
    };
    await vi.waitFor(async () => expect(await pending()).toBe(0), { timeout, interval: 100 });
  }
}

const roots = new WeakMap<Sepal, Promise<Api>>();
