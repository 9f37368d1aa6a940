import { once } from 'node:events';
import { createServer, type IncomingHttpHeaders } from 'node:http';
import type { AddressInfo } from 'node:net';
import { afterAll } from 'vitest';
import type { Api } from '../../support/api.js';

export interface Received {
  method: string;
  path: string;
  query: Record<string, string>;
  headers: IncomingHttpHeaders;
  body: string;
  at: number;
}

export interface Answer {
  status?: number;
  reason?: string;
  headers?: Record<string, string | string[]>;
  /** Text is sent as it is, anything else as JSON. */
  body?: unknown;
}

type Behaviour = (request: Received, count: number) => Answer | Promise<Answer>;

/** Gives a way to start HTTP services on loopback. They are closed after the file's tests. */
export function useServices() {
  const closers: (() => void)[] = [];
  afterAll(() => closers.forEach((close) => close()));

  return async (behave: Behaviour = () => ({ body: {} })) => {
    const received: Received[] = [];
    const server = createServer(async (incoming, response) => {
      const url = new URL(incoming.url!, 'http://service');
      const request = {
        method: incoming.method!,
        path: url.pathname,
        query: Object.fromEntries(url.searchParams),
        headers: incoming.headers,
        body: Buffer.concat(await incoming.toArray()).toString(),
        at: Date.now(),
      };
      const { status = 200, reason, headers, body = '' } = await behave(request, received.push(request));
      const isText = typeof body === 'string';
      response.writeHead(status, reason, {
        ...(!isText && { 'Content-Type': 'application/json' }),
        ...headers,
      });
      response.end(isText ? body : JSON.stringify(body));
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    closers.push(() => server.close().closeAllConnections());
    return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, received };
  };
}

export const LOOPBACK = { SEPAL_ALLOWED_HOSTS: '127.0.0.1' };

/** Defines the connector `crm`, and gives the way to call its methods. */
export async function define(admin: Api, connector: object) {
  await admin.post('/connectors', [{ id: 'crm', ...connector }]);
  return (method: string, call: object = {}) => admin.post(`/connectors/crm/methods/${method}`, call);
}

/** The lines that a handler's runs have logged, oldest first. */
export async function logOf(admin: Api, handler: string): Promise<string[]> {
  const runs = await admin.runs({ handler });
  return runs.reverse().flatMap(({ logs }) => logs.map(({ message }: { message: string }) => message));
}

/** Waits until the scope has no job left. Answers the dead letters' errors. */
export async function drained(admin: Api): Promise<unknown[]> {
  await admin.settled();
  return (await admin.get('/jobs/errors')).map(({ error }: { error: unknown }) => ({ error }));
}
