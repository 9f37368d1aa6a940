import { z } from 'zod';
import { decodeText, messageOf, truncate } from '#domain';
import { CONNECTOR_LIMITS } from './limits.js';
import type { HeaderList, HttpRequest, HttpResponse, Ports } from './ports.js';
import { HIDDEN } from './secrets.js';

const SECRET_HEADER = /^((proxy-)?authorization|(set-)?cookie)$/i;

const message = { headers: z.array(z.array(z.string())).describe('Name and value'), body: z.string() };

export const exchangeSchema = z
  .object({
    purpose: z.enum(['CALL', 'AUTHENTICATION']),
    request: z.object({ method: z.string(), url: z.string(), ...message }),
    response: z
      .object({ status: z.int(), ...message })
      .optional()
      .describe('Absent in a dry run, and when no reply came'),
    error: z.string().optional(),
    durationMs: z.number(),
  })
  .meta({ id: 'ConnectorExchange' });
export type Exchange = z.infer<typeof exchangeSchema>;

export function shownHeaders(ports: Ports, headers: HeaderList): HeaderList {
  return headers.map(([name, value]) => [name, SECRET_HEADER.test(name) ? HIDDEN : ports.mask(value)]);
}

/** Sends a usage's requests, and keeps each with its response if somebody is going to look. */
export class Trace {
  readonly exchanges: Exchange[] = [];

  constructor(private readonly recording: boolean) {}

  async send(
    ports: Ports,
    purpose: Exchange['purpose'],
    given: HttpRequest,
  ): Promise<HttpResponse | undefined> {
    // A redirect would carry a password further, and lose the cookies of a login.
    const request = { ...given, followRedirects: purpose === 'CALL' };
    if (!this.recording || this.exchanges.length >= CONNECTOR_LIMITS.tracedExchanges)
      return ports.send(request);

    // Masked before it is cut, or the cut could leave half of a secret.
    const shown = (body: Buffer = Buffer.alloc(0)): string =>
      truncate(ports.mask(decodeText(body)), CONNECTOR_LIMITS.tracedBodyLength);
    const { method, url, headers, body } = request;
    const exchange: Exchange = {
      purpose,
      request: { method, url: ports.mask(url), headers: shownHeaders(ports, headers), body: shown(body) },
      durationMs: 0,
    };
    this.exchanges.push(exchange);
    const started = Date.now();
    try {
      const response = await ports.send(request);
      // Nobody knows yet which parts of a grant are secret.
      const isGrant = purpose === 'AUTHENTICATION' && response !== undefined && response.status < 400;
      exchange.response = response && {
        status: response.status,
        headers: isGrant
          ? response.headers.map(([name]) => [name, HIDDEN])
          : shownHeaders(ports, response.headers),
        body: isGrant ? HIDDEN : shown(response.body),
      };
      return response;
    } catch (error) {
      exchange.error = messageOf(error);
      throw error;
    } finally {
      exchange.durationMs = Date.now() - started;
    }
  }
}
