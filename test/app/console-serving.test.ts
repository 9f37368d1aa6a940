import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import express from 'express';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { serveConsole } from '../../apps/core-api/src/app/console/serve-console.js';
import { requireBuiltConsole } from '../support/browser.js';
import { scratchFolder } from '../support/server.js';
import { useServer } from '../support/shared-server.js';

beforeAll(requireBuiltConsole);
const sepal = useServer();
const get = (path: string, init?: RequestInit) => fetch(sepal.server.url + path, init);

test.each(['/', '/handlers/edit/a.js', '/documents?text=a'])(
  '%s is the console, under a strict policy',
  async (path) => {
    const reply = await get(path);
    expect([reply.status, reply.headers.get('cache-control')]).toEqual([200, 'no-cache']);
    expect(await reply.text()).toContain('<div id="root">');
    expect(reply.headers.get('content-security-policy')?.split('; ')).toEqual(
      expect.arrayContaining(["default-src 'none'", "script-src 'self'", "connect-src 'self'"]),
    );
  },
);

test('assets are immutable, and a missing one is a 404', async () => {
  const [script] = /\/assets\/[\w-]+\.js/.exec(await (await get('/')).text())!;
  const reply = await get(script);
  expect([reply.status, reply.headers.get('cache-control')]).toEqual([
    200,
    'public, max-age=31536000, immutable',
  ]);
  expect((await get('/assets/gone.js')).status).toBe(404);
});

test.each([
  ['GET', '/rest/nothing', 404],
  ['GET', '/core/rest/nothing', 404],
  ['GET', '/core/handlers', 404],
  ['GET', '/gui/nothing', 404],
  ['GET', '/hooks', 404],
  ['GET', '/health/nothing', 404],
  ['GET', '/rest/authentication', 405],
  ['POST', '/handlers', 404],
])("%s %s stays the API's %i", async (method, path, status) => {
  const reply = await get(path, { method });
  expect([reply.status, (await reply.json()).code]).toEqual([status, 'F00000']);
});

test('a console that is not built says so', async () => {
  const server = express().use(serveConsole(scratchFolder())).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const reply = await fetch(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
  expect([reply.status, await reply.text()]).toEqual([503, expect.stringContaining('npm run build')]);
});
