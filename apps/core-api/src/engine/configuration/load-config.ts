import { absent, quote } from '#domain';
import type { Session } from '../../platform/database/session.js';
import { type Definition, ScopeConfig } from './scope-config.js';

export function noSuchScope(scope: string): Error {
  return absent('F00012', `There is no scope ${quote(scope)}.`);
}

/** One statement, so that the definitions are those of the revision. */
export async function loadConfig(db: Session, scope: string): Promise<ScopeConfig | undefined> {
  const rows = await db.query<{ revision: string; kind: string | null; body: Definition }>(
    'SELECT revision, kind, body FROM scopes LEFT JOIN definitions ON scope = scopes.id WHERE scopes.id = $1',
    [scope],
  );
  const collections = new Map<string, Map<string, Definition>>();
  for (const { kind, body } of rows) {
    if (kind !== null)
      collections.set(kind, (collections.get(kind) ?? new Map<string, Definition>()).set(body.id, body));
  }
  return rows[0] && new ScopeConfig(scope, rows[0].revision, collections);
}
