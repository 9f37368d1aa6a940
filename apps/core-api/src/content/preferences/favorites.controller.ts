import { Controller } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { z } from 'zod';
import { CATEGORIES, type Category, referenceSchema } from '#domain';
import { Operations, type Origin } from '../../engine/operations/operations.js';
import { From, Ids, JsonBody, PathValue } from '../../platform/http/parameters.js';
import { Route } from '../../platform/http/route.js';
import { Favorites } from './favorites.js';
import type { Favorite } from './favorites.repository.js';

const favoriteSchema = z
  .object({
    id: z.string(),
    user: z.string(),
    reference: referenceSchema,
    name: z.string(),
    classId: z.string(),
  })
  .meta({ id: 'Favorite' });
const LIST = { reply: z.array(favoriteSchema) };

@ApiTags('Favourites')
@Controller('rest/preferences/favorites')
export class FavoritesController {
  constructor(
    private readonly operations: Operations,
    private readonly favorites: Favorites,
  ) {}

  @Route('GET', "List the caller's favourites", LIST)
  list(@From() origin: Origin): Promise<Favorite[]> {
    return this.operations.read(origin, (op) => this.favorites.list(op));
  }

  @Route('GET users/:ids', 'List the favourites of users', LIST)
  listOf(@From() origin: Origin, @Ids() users: string[]): Promise<Favorite[]> {
    return this.operations.read(origin, (op) => this.favorites.list(op, users));
  }

  @Route('PUT', 'Add a favourite', { body: referenceSchema, reply: favoriteSchema, dryRun: true })
  add(@From() origin: Origin, @JsonBody() body: unknown): Promise<unknown> {
    return this.operations.write(origin, (op) => this.favorites.add(op, body));
  }

  @Route('DELETE :ids', 'Remove favourites by their own ids', { dryRun: true })
  remove(@From() origin: Origin, @Ids() ids: string[]): Promise<unknown> {
    return this.operations.write(origin, (op) => this.favorites.remove(op, ids));
  }

  @Route('DELETE reference/:category/:id', 'Remove a component from the favourites', { dryRun: true })
  removeReference(
    @From() origin: Origin,
    @PathValue('category', z.enum(CATEGORIES)) category: Category,
    @PathValue('id') id: string,
  ): Promise<unknown> {
    return this.operations.write(origin, (op) => this.favorites.removeReference(op, { category, id }));
  }
}
