import { Pool, type Dispatcher } from 'undici';

/** A light HTTP client, since it shares the machine with what it measures. Any reply but 200 ends the benchmark. */
export class Client {
  private readonly pool: Pool;

  constructor(
    readonly url: string,
    private readonly token = '',
  ) {
    this.pool = new Pool(url, { connections: 16 });
  }

  static async signIn(url: string, user: string, password: string): Promise<Client> {
    const { value } = await new Client(url).json<{ value: string }>('POST', '/rest/authentication', {
      user,
      password,
    });
    return new Client(url, value);
  }

  async send(method: Dispatcher.HttpMethod, path: string, body?: unknown): Promise<string> {
    const headers = { token: this.token, 'content-type': 'application/json' };
    const reply = await this.pool.request({
      method,
      path,
      headers,
      body: body === undefined ? null : JSON.stringify(body),
    });
    const text = await reply.body.text();
    if (reply.statusCode !== 200) throw new Error(`${method} ${path} answered ${reply.statusCode}: ${text}`);
    return text;
  }

  async json<T>(method: Dispatcher.HttpMethod, path: string, body?: unknown): Promise<T> {
    return JSON.parse(await this.send(method, path, body)) as T;
  }

  async upload(name: string, content: string): Promise<{ id: string }> {
    const body = new FormData();
    body.append('file', new Blob([content]), name);
    const reply = await fetch(`${this.url}/rest/files/tmp`, {
      method: 'POST',
      headers: { token: this.token },
      body,
    });
    return (await reply.json()) as { id: string };
  }
}
