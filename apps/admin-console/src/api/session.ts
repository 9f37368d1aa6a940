import { useSyncExternalStore } from 'react';

export interface Session {
  token: string;
  user: string;
  scope: string;
  /** When the token was issued, by this browser's clock. */
  issuedAt: number;
  /** The server has refused the token. The page stays as it is, under a sign-in form. */
  expired?: boolean;
}

const KEY = 'sepal.session';
const listeners = new Set<() => void>();

function stored(): Session | undefined {
  try {
    return (JSON.parse(localStorage.getItem(KEY) ?? 'null') as Session | null) ?? undefined;
  } catch {
    return undefined;
  }
}

let session = stored();

function announce(next: Session | undefined): void {
  // Nothing that one user loaded may be shown to the next.
  if (session && (session.user !== next?.user || session.scope !== next.scope)) {
    location.assign('/');
    return;
  }
  session = next;
  for (const listener of listeners) listener();
}

addEventListener('storage', ({ key }) => {
  if (key === KEY || key === null) announce(stored());
});

export function currentSession(): Session | undefined {
  return session;
}

export function setSession(next: Session | undefined): void {
  if (next) localStorage.setItem(KEY, JSON.stringify(next));
  else localStorage.removeItem(KEY);
  announce(next);
}

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

export function useSession(): Session | undefined {
  return useSyncExternalStore(subscribe, currentSession);
}
