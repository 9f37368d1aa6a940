import type { ConnectorResult, PlainHttpResponse } from '../connector-protocol.js';
import { host, stringify } from './bridge.js';

/** A script's `api.connectors`. */
export const connectors = {
  call: (id: unknown, method: unknown, request?: unknown, options?: object): ConnectorResult =>
    host('callConnector', String(id), String(method), stringify({ ...options, request })),
};

/** The server knows these two by their names. */
class AuthRefreshException extends Error {
  constructor(message = 'The access token must be renewed.') {
    super(message);
    Object.defineProperty(this, 'name', { value: 'AuthRefreshException' });
  }
}

class AuthSessionException extends Error {
  constructor(message = 'The session must be renewed.') {
    super(message);
    Object.defineProperty(this, 'name', { value: 'AuthSessionException' });
  }
}

/** The further globals of connectors. */
export const CONNECTOR_GLOBALS: Record<string, unknown> = {
  AuthRefreshException,
  AuthSessionException,
  http_request: (request: unknown): PlainHttpResponse => host('httpRequest', stringify(request ?? null)),
};
