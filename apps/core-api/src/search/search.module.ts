import { Module } from '@nestjs/common';
import { CATEGORIES } from '#domain';
import { searchController } from './search.controller.js';
import { Searches } from './searches.js';

@Module({ controllers: CATEGORIES.map(searchController), providers: [Searches], exports: [Searches] })
export class SearchModule {}
