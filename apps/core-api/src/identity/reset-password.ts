import { quote } from '#domain';
import { loadConfig } from '../configuration/definitions.repository.js';
import { openPool, unusableDatabase } from '../database/database.js';
import { migrate } from '../database/migrate.js';
import { Session } from '../database/session.js';
import { StartupError } from '../platform/startup-error.js';
import { savePasswordHash } from './credentials.repository.js';
import { USERS } from './directory.js';
import { generatePassword, hashPassword } from './passwords.js';

/** For an operator who has the database and no password. Answers the new password. */
export async function resetPassword(
  databaseUrl: string,
  scope: string,
  user: string,
  password = generatePassword(),
): Promise<string> {
  const pool = openPool(databaseUrl, 1);
  try {
    await migrate(pool);
    const db = new Session(pool);
    const config = await loadConfig(db, scope);
    if (!config) throw new StartupError(`There is no scope ${quote(scope)}.`);
    if (!config.get(USERS, user))
      throw new StartupError(`The scope ${quote(scope)} has no user ${quote(user)}.`);
    await savePasswordHash(db, scope, user, await hashPassword(password));
    return password;
  } catch (error) {
    throw unusableDatabase(databaseUrl, error);
  } finally {
    await pool.end();
  }
}
