import { createHash, randomUUID } from 'node:crypto';
import type { Connector, CredentialState, CredentialStore, StoredCredential } from '#connectors';
import { SepalError } from '#domain';
import { repeat } from '#runtime';
import type { Operation } from '../../engine/operations/operation.js';
import type { Session } from '../../platform/database/session.js';
import type { SecretBox } from '../../platform/secret-box.js';

const LEASE = `now() + interval '15 seconds'`;
const LEASE_RENEWAL_MS = 3000;
const ROW = 'scope = $1 AND connector = $2 AND fingerprint = $3';

/** Of a stored connector. A person's consent outlives a new client secret; nothing outlives a new account. */
export function fingerprintOf({ auth, baseUrl }: Connector): string {
  let settings: unknown[] = [];
  if (auth.type === 'SESSION') settings = [baseUrl, auth.login, auth.username, auth.password, auth.token];
  if (auth.type === 'OAUTH2') {
    settings = [auth.flow, auth.tokenUrl, auth.clientId];
    if (auth.flow === 'CLIENT_CREDENTIALS')
      settings.push(auth.clientSecret, auth.scope, Object.entries(auth.tokenParameters ?? {}).sort());
  }
  return createHash('sha256').update(JSON.stringify(settings)).digest('base64url');
}

/** Drops what a connector obtained under other settings than `kept`. */
export async function deleteCredentials(op: Operation, connector: string, kept = ''): Promise<void> {
  await op.db.query(
    'DELETE FROM connector_credentials WHERE scope = $1 AND connector = $2 AND fingerprint <> $3',
    [op.scope, connector, kept],
  );
}

/** Each statement commits alone. A renewal holds a lease, and no lock or connection. */
export class CredentialRow implements CredentialStore {
  private readonly key: string[];

  constructor(
    private readonly db: Session,
    private readonly box: SecretBox,
    scope: string,
    stored: Connector,
  ) {
    this.key = [scope, stored.id, fingerprintOf(stored)];
  }

  async read(): Promise<StoredCredential> {
    const [row] = await this.db.query<{ version: number; sealed: string | null }>(
      `SELECT version, sealed FROM connector_credentials WHERE ${ROW}`,
      this.key,
    );
    return { ...(row?.sealed && this.open(row.sealed)), version: row?.version ?? 0 };
  }

  async renewAlone(version: number, renew: () => Promise<CredentialState>): Promise<boolean> {
    const held = [...this.key, randomUUID()];
    const taken = await this.db.query(
      `INSERT INTO connector_credentials AS stored (scope, connector, fingerprint, lease_holder, lease_until)
       VALUES ($1, $2, $3, $4, ${LEASE})
       ON CONFLICT (scope, connector, fingerprint) DO UPDATE SET lease_holder = $4, lease_until = ${LEASE}
       WHERE stored.version = $5 AND (stored.lease_until IS NULL OR stored.lease_until < now()) RETURNING 1`,
      [...held, version],
    );
    if (taken.length === 0) return false;

    const update = (changes: string, ...values: unknown[]): Promise<unknown> =>
      this.db.query(`UPDATE connector_credentials SET ${changes} WHERE ${ROW} AND lease_holder = $4`, [
        ...held,
        ...values,
      ]);
    const heartbeat = repeat('extend the lease on a token', LEASE_RENEWAL_MS, () =>
      update(`lease_until = ${LEASE}`),
    );
    let sealed: string | undefined;
    try {
      sealed = this.box.seal(JSON.stringify(await renew()));
    } finally {
      await heartbeat.stop();
      await update(
        `lease_holder = NULL, lease_until = NULL, sealed = coalesce($5, sealed),
         version = version + ($5::text IS NOT NULL)::int`,
        sealed,
      );
    }
    return true;
  }

  /** Also voids a renewal that is under way. */
  async replace(state: CredentialState): Promise<void> {
    await this.db.query(
      `INSERT INTO connector_credentials AS stored (scope, connector, fingerprint, version, sealed)
       VALUES ($1, $2, $3, 1, $4) ON CONFLICT (scope, connector, fingerprint)
       DO UPDATE SET version = stored.version + 1, sealed = $4, lease_holder = NULL, lease_until = NULL`,
      [...this.key, this.box.seal(JSON.stringify(state))],
    );
  }

  private open(sealed: string): CredentialState {
    try {
      return JSON.parse(this.box.open(sealed)) as CredentialState;
    } catch (error) {
      // The key has changed. A new token can be had, which is not so of a configured secret.
      if (error instanceof SepalError) return {};
      throw error;
    }
  }
}
