import { Injectable } from '@nestjs/common';
import { absent, parseShape, quote, type Reference, referenceSchema, requireRole, tooLarge } from '#domain';
import type { Operation } from '../../engine/operations/operation.js';
import { Pipeline } from '../../engine/pipeline/pipeline.js';
import { describe, isBinned, loadOne, noSuchComponent } from '../components/component-access.js';
import { holdByIds } from '../components/components.repository.js';
import { deleteFavorites, type Favorite, favoritesOf, insertFavorite } from './favorites.repository.js';

const MOST_PER_USER = 1000;

function favoriteFor(favorites: readonly Favorite[], { id, category }: Reference): Favorite | undefined {
  return favorites.find(({ reference }) => reference.id === id && reference.category === category);
}

@Injectable()
export class Favorites {
  constructor(pipeline: Pipeline) {
    pipeline.observe(async (op, events) => {
      for (const { objectType, action, subject } of events)
        if (objectType === 'USER' && action === 'DELETE' && subject) await deleteFavorites(op, subject.id);
    });
  }

  list(op: Operation, users: readonly string[] = [op.user]): Promise<Favorite[]> {
    if (users.some((user) => user !== op.user)) requireRole(op.caller, ['ADMIN'], "read others' favourites");
    return favoritesOf(op, users);
  }

  /** Adding one again changes nothing. */
  async add(op: Operation, body: unknown): Promise<Favorite> {
    const reference = parseShape(referenceSchema, body, 'reference');
    const { key, component } = await loadOne(op, reference, holdByIds);
    if (isBinned(component)) throw noSuchComponent(reference);
    await insertFavorite(op, key);
    const favorites = await this.list(op);
    if (favorites.length > MOST_PER_USER)
      throw tooLarge('F00000', `A user may have ${MOST_PER_USER} favourites. Remove one first.`);
    return favoriteFor(favorites, reference) as Favorite;
  }

  async remove(op: Operation, ids: readonly string[]): Promise<void> {
    const own = new Set((await this.list(op)).map(({ id }) => id));
    const unknown = ids.find((id) => !own.has(id));
    if (unknown !== undefined) throw absent('F00012', `You have no favourite with the id ${quote(unknown)}.`);
    await deleteFavorites(op, op.user, ids);
  }

  async removeReference(op: Operation, reference: Reference): Promise<void> {
    const favorite = favoriteFor(await this.list(op), reference);
    if (!favorite) throw absent('F00012', `Your favourites do not have ${describe(reference)}.`);
    await deleteFavorites(op, op.user, [favorite.id]);
  }
}
