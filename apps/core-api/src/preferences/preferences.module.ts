import { Module } from '@nestjs/common';
import { CachesController, InfoController } from '../status/compatibility.controller.js';
import { FavoritesController } from './favorites.controller.js';
import { Favorites } from './favorites.js';

@Module({ controllers: [FavoritesController, CachesController, InfoController], providers: [Favorites] })
export class PreferencesModule {}
