import { createHash, randomUUID } from 'node:crypto';
import { IsNull, Not, Or, type Repository } from 'typeorm';
import type { Connector, CredentialState, CredentialStore, StoredCredential } from '#connectors';
import { SepalError } from '#domain';
import { repeat } from '#runtime';
import type { Operation } from '../../engine/operations/operation.js';
import { inSeconds, notAfter, NOW } from '../../platform/database/columns.js';
import type { Session } from '../../platform/database/session.js';
import type { SecretBox } from '../../platform/secret-box.js';
import { ConnectorCredentialEntity } from './connectors.entities.js';

const LEASE = inSeconds(15);
const LEASE_RENEWAL_MS = 3000;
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
  await op.db.table(ConnectorCredentialEntity).delete({ scope: op.scope, connector, fingerprint: Not(kept) });
}

/** Each statement commits alone. A renewal holds a lease, and no lock or connection. */
export class CredentialRow implements CredentialStore {
  private readonly key: Pick<ConnectorCredentialEntity, 'scope' | 'connector' | 'fingerprint'>;

  constructor(
    private readonly db: Session,
    private readonly box: SecretBox,
    scope: string,
    stored: Connector,
  ) {
    this.key = { scope, connector: stored.id, fingerprint: fingerprintOf(stored) };
  }

  async read(): Promise<StoredCredential> {
    const row = await this.rows.findOneBy(this.key);
    return { ...(row?.sealed && this.open(row.sealed)), version: row?.version ?? 0 };
  }

  async renewAlone(version: number, renew: () => Promise<CredentialState>): Promise<boolean> {
    const held = { ...this.key, leaseHolder: randomUUID() };
    const free = { ...this.key, version, leaseUntil: Or(IsNull(), notAfter(NOW)) };
    await this.db.insertIfAbsent(ConnectorCredentialEntity, this.key);
    if (!(await this.rows.update(free, { leaseHolder: held.leaseHolder, leaseUntil: LEASE })).affected)
      return false;

    const heartbeat = repeat('extend the lease on a token', LEASE_RENEWAL_MS, () =>
      this.rows.update(held, { leaseUntil: LEASE }),
    );
    let sealed: string | undefined;
    try {
      sealed = this.box.seal(JSON.stringify(await renew()));
    } finally {
      await heartbeat.stop();
      await this.store(held, sealed);
    }
    return true;
  }

  /** Also voids a renewal that is under way. */
  async replace(state: CredentialState): Promise<void> {
    await this.db.insertIfAbsent(ConnectorCredentialEntity, this.key);
    await this.store(this.key, this.box.seal(JSON.stringify(state)));
  }

  private get rows(): Repository<ConnectorCredentialEntity> {
    return this.db.table(ConnectorCredentialEntity);
  }

  /** Ends the lease, with a new version if there is one. */
  private async store(where: typeof this.key, sealed?: string): Promise<void> {
    const renewed = sealed === undefined ? {} : { sealed, version: () => 'version + 1' };
    await this.rows.update(where, { leaseHolder: null, leaseUntil: null, ...renewed });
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
