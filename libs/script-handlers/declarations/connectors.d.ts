/* eslint-disable no-var */
interface ConnectorResult {
  outcome: 'SUCCESS' | 'WARNING';
  response: any;
  /** The exit that was raised. Null in a dry run. */
  exit: boolean | null;
  /** Of the last reply. */
  status?: number;
}

interface ConnectorsApi {
  /** Calls a method of a connector, with its scripts, and raises its exit. Throws if the outcome is an error. */
  call(
    id: string,
    method: string,
    request?: any,
    options?: { mergefields?: Record<string, any>; parameters?: Record<string, any> },
  ): ConnectorResult;
}

/** Sends one request to a host of SEPAL_ALLOWED_HOSTS. Any status is an answer. */
declare var http_request: {
  readonly name: string;
  (request: {
    /** GET by default. */
    method?: string;
    url: string;
    headers?: Record<string, string | number>;
    /** Added to the query. */
    parameters?: Record<string, any>;
    /** Text is sent as it is. An object is sent as its Content-Type says, or as JSON. */
    body?: any;
  }): { statusCode: number; reasonPhrase: string; headers: Record<string, string>; content: string };
};

interface AuthException extends Error {
  readonly name: 'AuthRefreshException' | 'AuthSessionException';
}

/** Thrown by a connector's script, it gets a new OAuth 2.0 token and sends the request again. */
declare var AuthRefreshException: Class<AuthException, [message?: string]>;

/** Thrown by a connector's script, it opens a new session and sends the request again. */
declare var AuthSessionException: Class<AuthException, [message?: string]>;
