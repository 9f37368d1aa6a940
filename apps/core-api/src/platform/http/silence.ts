import type { Server } from 'node:http';

/**
 * Closes a connection whose client neither sends nor reads for so long. A client that waits for its
 * answer stays, since the work goes on without it and it could not learn what was stored.
 */
export function dropSilentClients(http: Server, milliseconds: number): void {
  http.timeout = milliseconds;
  http.prependListener('request', (request, response) => {
    response.on('timeout', () => {
      if (!request.complete || response.writableLength > 0) response.destroy();
    });
  });
}
