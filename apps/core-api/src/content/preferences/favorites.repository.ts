import type { Reference } from '#domain';
import { visibilitySql } from '#search';
import type { Operation } from '../../engine/operations/operation.js';

export interface Favorite {
  id: string;
  user: string;
  reference: Reference;
  name: string;
  classId: string;
}

/** The users' favourites that the caller may see, oldest first. */
export function favoritesOf(op: Operation, users: readonly string[]): Promise<Favorite[]> {
  const values: unknown[] = [op.scope, users];
  const visible = visibilitySql(op.model, op.caller, 'target', (value) => `$${values.push(value)}`);
  return op.db.execute(
    `SELECT position AS id, user_id AS user, json_build_object('id', target.id, 'category', category) AS reference,
       body->>'name' AS name, class_id AS "classId"
     FROM favorites JOIN components AS target ON target.scope = favorites.scope AND target.key = component
     WHERE favorites.scope = $1 AND user_id = ANY($2) AND ${visible} ORDER BY position`,
    values,
  );
}

export async function insertFavorite(op: Operation, key: string): Promise<void> {
  await op.db.query(
    'INSERT INTO favorites (scope, user_id, component) VALUES ($1, $2, $3) ON CONFLICT DO NOTHING',
    [op.scope, op.user, key],
  );
}

/** Without ids: all of the user's. */
export async function deleteFavorites(op: Operation, user: string, ids?: readonly string[]): Promise<void> {
  await op.db.query(
    'DELETE FROM favorites WHERE scope = $1 AND user_id = $2 AND ($3::bigint[] IS NULL OR position = ANY($3))',
    [op.scope, user, ids],
  );
}
