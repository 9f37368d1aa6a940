import { quote } from '#domain';
import { StartupError } from '#runtime';
import { endTokens, savePasswordHash } from './access/credentials.repository.js';
import { USERS } from './access/directory.js';
import { generatePassword, hashPassword } from './access/passwords.js';
import { loadConfig } from './engine/configuration/load-config.js';
import { ENTITIES } from './entities.js';
import { Database, unusableDatabase } from './platform/database/database.js';
import type { SettingValues } from './platform/settings.js';

/** For an operator who has the database and no password. Ends the user's tokens, and answers the new password. */
export async function resetPassword(
  settings: SettingValues & { databaseUrl: string },
  scope: string,
  user: string,
  password = generatePassword(),
): Promise<string> {
  const database = await Database.open(settings, ENTITIES);
  const db = database.session();
  try {
    const config = await loadConfig(db, scope);
    if (!config) throw new StartupError(`There is no scope ${quote(scope)}.`);
    if (!config.get(USERS, user))
      throw new StartupError(`The scope ${quote(scope)} has no user ${quote(user)}.`);
    const hash = await hashPassword(password);
    await db.begin('SELECT 1');
    await endTokens(db, scope, user);
    await savePasswordHash(db, scope, user, hash);
    await db.commit();
    return password;
  } catch (error) {
    throw unusableDatabase(settings.databaseUrl, error);
  } finally {
    await db.rollback();
    await database.close();
  }
}
