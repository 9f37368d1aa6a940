import { Module } from '@nestjs/common';
import { FavoritesController } from './favorites.controller.js';
import { Favorites } from './favorites.js';

@Module({ controllers: [FavoritesController], providers: [Favorites] })
export class PreferencesModule {}
