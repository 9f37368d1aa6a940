import { api } from './client.js';
import { currentSession, setSession } from './session.js';

const RENEW_AFTER_MS = 10 * 60_000;

export interface Credentials {
  user: string;
  password: string;
  scope: string;
}

export async function signIn(credentials: Credentials): Promise<void> {
  const { value } = await api.post<{ value: string }>('/authentication', credentials);
  setSession({ token: value, user: credentials.user, scope: credentials.scope, issuedAt: Date.now() });
}

let lastAttempt = 0;

/** Called on each key and click: the token is renewed while the user works, and runs out once they leave. */
export function renewWhenDue(): void {
  const session = currentSession();
  if (!session || session.expired || Date.now() - Math.max(session.issuedAt, lastAttempt) < RENEW_AFTER_MS)
    return;
  lastAttempt = Date.now();
  api.put<{ value: string }>('/token/user').then(
    ({ value }) => {
      if (currentSession() === session) setSession({ ...session, token: value, issuedAt: Date.now() });
    },
    // A refusal has already ended the session, and after an outage the old token still serves.
    () => undefined,
  );
}
