import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import { connect, type AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { dropSilentClients } from './silence.js';

const PATIENCE_MS = 300;

async function serve(listener: RequestListener) {
  const http = createServer(listener).listen(0, '127.0.0.1');
  dropSilentClients(http, PATIENCE_MS);
  onTestFinished(() => http.close().closeAllConnections());
  await once(http, 'listening');
  return { http, port: (http.address() as AddressInfo).port };
}

test('a client that waits for slow work gets its answer', async () => {
  const { port } = await serve((_request, response) => {
    void sleep(3 * PATIENCE_MS).then(() => response.end('stored'));
  });
  const reply = await fetch(`http://127.0.0.1:${port}`, { method: 'POST', body: '[]' });
  expect(await reply.text()).toBe('stored');
});

test.each([
  ['sends nothing', ''],
  ['stops in the middle of its body', 'POST / HTTP/1.1\r\nHost: sepal\r\nContent-Length: 9\r\n\r\n['],
  ['does not read a large answer', 'GET / HTTP/1.1\r\nHost: sepal\r\n\r\n'],
])('a client that %s is dropped', async (_, sent) => {
  const { http, port } = await serve((request, response) => {
    if (request.method === 'GET') setTimeout(() => response.end(Buffer.alloc(2 ** 26)), 2 * PATIENCE_MS);
  });
  const client = connect(port, '127.0.0.1').pause();
  onTestFinished(() => void client.destroy());
  client.write(sent);
  const [socket] = await once(http, 'connection');
  await expect.poll(() => socket.destroyed).toBe(true);
});
