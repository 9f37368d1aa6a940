import { Module } from '@nestjs/common';
import { CATEGORIES } from '#domain';
import { definitionsController } from '../../engine/definitions/definitions.controller.js';
import { ComponentsModule } from '../components/components.module.js';
import { FactsController } from './facts.controller.js';
import { searchController } from './search.controller.js';
import { Searches } from './searches.js';
import { STORED_SEARCH_KIND } from './stored-search-kind.js';
import { VirtualFoldersController } from './virtual-folders.controller.js';
import { VirtualFolders } from './virtual-folders.js';

@Module({
  imports: [ComponentsModule],
  controllers: [
    ...CATEGORIES.map(searchController),
    definitionsController('storedsearch', 'Search', STORED_SEARCH_KIND),
    VirtualFoldersController,
    FactsController,
  ],
  providers: [Searches, VirtualFolders],
  exports: [Searches],
})
export class SearchModule {}
