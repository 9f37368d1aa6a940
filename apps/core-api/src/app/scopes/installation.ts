import { Inject, Injectable } from '@nestjs/common';
import { callerOf, quote } from '#domain';
import { newId, StartupError } from '#runtime';
import { CredentialEntity } from '../../access/credential.entity.js';
import { passwordHashOf, savePasswordHash } from '../../access/credentials.repository.js';
import { USERS } from '../../access/directory.js';
import { generatePassword, hashPassword, verifyPassword } from '../../access/passwords.js';
import { createScope } from '../../content/model/create-scope.js';
import { loadConfig } from '../../engine/configuration/load-config.js';
import { ScopeConfig } from '../../engine/configuration/scope-config.js';
import { ScopeConfigs } from '../../engine/configuration/scope-configs.js';
import { Operation } from '../../engine/operations/operation.js';
import { Operations, type Origin, type Work } from '../../engine/operations/operations.js';
import { Transaction } from '../../engine/operations/transaction.js';
import { Database } from '../../platform/database/database.js';
import { Session } from '../../platform/database/session.js';
import { SETTINGS, type Settings } from '../../platform/settings.js';
import { DEFAULT_SCOPE } from './scopes.js';
import { ServerStateEntity } from './server-state.entity.js';

const ADMIN = { id: 'admin', displayName: 'Administrator' };
const INSTALLER = callerOf(ADMIN.id, [], ['SYSTEM_ADMIN']);
// The hash of the last SEPAL_ADMIN_PASSWORD that was applied.
const PASSWORD_SETTING = 'admin password setting';

async function stateOf(db: Session, name: string): Promise<string | undefined> {
  return (await db.table(ServerStateEntity).findOneBy({ name }))?.value;
}

async function saveState(db: Session, name: string, value: string): Promise<void> {
  await db.table(ServerStateEntity).upsert({ name, value }, ['name']);
}

/** What a server sets up before it serves. Nodes that start together take turns. */
@Injectable()
export class Installation {
  constructor(
    private readonly database: Database,
    private readonly configs: ScopeConfigs,
    private readonly operations: Operations,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  /** Makes sure of the default scope and its administrator. Answers the password if it had to make one up. */
  async prepare(): Promise<string | undefined> {
    const db = this.database.session();
    try {
      await db.begin("SELECT pg_advisory_xact_lock(hashtextextended('sepal installation', 0))");
      const transaction = new Transaction(
        db,
        new ScopeConfig(DEFAULT_SCOPE, '0', new Map()),
        this.configs,
        {},
      );
      const op = new Operation(transaction, INSTALLER, { requestId: newId(), chain: [], runId: null });
      const isNew = (await createScope(op, { id: DEFAULT_SCOPE }, ADMIN, null)) !== undefined;

      const given = this.settings.adminPassword;
      const generated = isNew && given === undefined ? generatePassword() : undefined;
      if (generated) await savePasswordHash(db, DEFAULT_SCOPE, ADMIN.id, await hashPassword(generated));
      if (given !== undefined) await applyPasswordSetting(db, given);
      await db.commit();
      return generated;
    } finally {
      await db.rollback();
    }
  }

  /** For work of the server's own, as `admin` in the default scope. */
  async origin(): Promise<Origin> {
    const config = await this.configs.current(DEFAULT_SCOPE);
    if (!config) throw new StartupError(`The scope "${DEFAULT_SCOPE}" is missing from the database.`);
    return { config, caller: INSTALLER, requestId: newId(), background: true };
  }

  /** Creates a scope for `admin` and fills it, all or nothing. It is not made again after it is deleted. */
  async addScopeOnce(id: string, description: string, fill: Work<unknown>): Promise<void> {
    const origin = await this.origin();
    const { config } = origin;
    await this.operations.transact(origin, async (op) => {
      await op.db.execute('SET LOCAL statement_timeout = 0');
      await op.transaction.lock(`install ${id}`);
      if (await stateOf(op.db, `scope ${id}`)) return;
      await saveState(op.db, `scope ${id}`, 'installed');

      const passwordHash = (await passwordHashOf(op.db, DEFAULT_SCOPE, ADMIN.id)) ?? null;
      if (!(await createScope(op, { id, description }, config.get(USERS, ADMIN.id) ?? ADMIN, passwordHash)))
        return;
      const created = await loadConfig(op.db, id);
      if (!created) throw new StartupError(`The scope ${quote(id)} could not be created.`);
      op.transaction.config = created;
      // It would find out that it must, and then do all of it twice.
      op.transaction.tries.oneByOne = true;
      await fill(op);
    });
  }
}

/** Only a new value is applied, so a restart does not undo a password that was changed since. */
async function applyPasswordSetting(db: Session, password: string): Promise<void> {
  const applied = await stateOf(db, PASSWORD_SETTING);
  if (applied !== undefined && (await verifyPassword(password, applied))) return;
  const hash = await hashPassword(password);
  // The scopes that `admin` has created began with a copy of the password, and follow it while they keep that copy.
  const admin = { scope: DEFAULT_SCOPE, userId: ADMIN.id };
  const copied = await passwordHashOf(db, DEFAULT_SCOPE, ADMIN.id);
  await db
    .table(CredentialEntity)
    .update(copied ? { userId: ADMIN.id, passwordHash: copied } : admin, { passwordHash: hash, failures: 0 });
  await saveState(db, PASSWORD_SETTING, hash);
}
