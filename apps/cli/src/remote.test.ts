import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { expect, it, onTestFinished } from 'vitest';
import { Remote } from './remote.js';

type Reply = [status: number, body: unknown, headers?: Record<string, string>];

/** A server that gives these replies in turn. */
async function scripted(...replies: Reply[]) {
  const requests: IncomingMessage[] = [];
  const server = createServer((request, response) => {
    const [status, body, headers] = replies[requests.push(request) - 1] ?? [500, ''];
    response.writeHead(status, headers).end(JSON.stringify(body));
  });
  onTestFinished(() => void server.close());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const environment = {
    SEPAL_PORT: String((server.address() as AddressInfo).port),
    SEPAL_PASSWORD: 'secret',
  };
  const get = () => Remote.use({ scope: 'default' }, (remote) => remote.get('/tagclass'), environment);
  return { server, requests, get };
}

const token = (value: string): Reply => [200, { value }];
const error = (code: string) => ({ code, message: `${code}: No.` });

it('signs in again when its token has expired', async () => {
  const { get, requests } = await scripted(token('old'), [401, error('F1')], token('new'), [200, ['tag']]);
  expect(await get()).toEqual(['tag']);
  expect(requests.map(({ headers }) => headers.token)).toEqual([undefined, 'old', undefined, 'new']);
});

it('waits when asked to, but not for long', async () => {
  const busy = (seconds: string): Reply => [429, error('F2'), { 'retry-after': seconds }];
  expect(await (await scripted(token('t'), busy('0'), [200, []])).get()).toEqual([]);
  await expect((await scripted(token('t'), busy('900'))).get()).rejects.toThrow('takes no calls for now');
});

it("throws the server's refusal with its code", async () => {
  const { get } = await scripted(token('t'), [422, { ...error('F3'), handler: 'check' }]);
  await expect(get()).rejects.toMatchObject({
    code: 'F3',
    status: 422,
    reason: 'No.',
    details: { handler: 'check' },
  });
});

it('explains a refused sign-in, a server of another kind and one that is down', async () => {
  const { get, server } = await scripted([401, error('F4')], [404, 'Not found']);
  await expect(get()).rejects.toThrow(/Cannot sign in.*SEPAL_PASSWORD/);
  await expect(get()).rejects.toThrow(/status 404.*--url/);
  await once(server.close(), 'close');
  await expect(get()).rejects.toThrow(/No answer.*ECONNREFUSED/);
});
