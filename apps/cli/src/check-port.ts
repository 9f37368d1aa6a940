import { once } from 'node:events';
import { createServer } from 'node:net';
import { quote } from '#domain';
import { errorCode } from '#embedded-postgres';
import { StartupError } from '#runtime';

/** Finds out that the server could not listen before any time goes into starting it. */
export async function checkPort(host: string, port: number): Promise<void> {
  const probe = createServer((socket) => socket.destroy());
  try {
    await once(probe.listen(port, host), 'listening');
  } catch (error) {
    throw new StartupError(explain(errorCode(error), host, port));
  }
  await once(probe.close(), 'close');
}

function explain(code: string, host: string, port: number): string {
  if (code === 'EADDRINUSE')
    return `Port ${port} is already in use on ${host}. Stop what uses it, or set SEPAL_PORT to another port.`;
  if (code === 'EACCES') return `This user may not listen on port ${port}. Set SEPAL_PORT to 1024 or above.`;
  return `SEPAL_HOST must be an address of this machine, such as 127.0.0.1 or 0.0.0.0, not ${quote(host)} (${code}).`;
}
