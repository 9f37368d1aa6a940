export interface ConnectorResult {
  outcome: 'SUCCESS' | 'WARNING';
  response: unknown;
  exit: boolean | null;
  status?: number;
}

export interface PlainHttpResponse {
  statusCode: number;
  reasonPhrase: string;
  headers: Record<string, unknown>;
  content: string;
}

/** What connectors add to HostApi. Requests cross as JSON text, which keeps their nulls. */
export interface ConnectorHostApi {
  /** `call` is `{request, mergefields, parameters}`. */
  callConnector(id: string, method: string, call: string): ConnectorResult;
  /** `request` is `{method, url, headers, parameters, body}`. */
  httpRequest(request: string): PlainHttpResponse;
}
