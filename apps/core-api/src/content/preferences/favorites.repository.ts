import { Any } from 'typeorm';
import type { Reference } from '#domain';
import { visibilitySql } from '#search';
import type { Operation } from '../../engine/operations/operation.js';
import { FavoriteEntity } from './favorite.entity.js';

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
  await op.db.insertIfAbsent(FavoriteEntity, { scope: op.scope, userId: op.user, component: key });
}

/** Without ids: all of the user's. */
export async function deleteFavorites(op: Operation, user: string, ids?: readonly string[]): Promise<void> {
  await op.db
    .table(FavoriteEntity)
    .delete({ scope: op.scope, userId: user, ...(ids && { position: Any(ids) }) });
}
