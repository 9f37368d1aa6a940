import { Module } from '@nestjs/common';
import { CATEGORIES } from '#domain';
import { ComponentsModule } from '../components/components.module.js';
import { DocumentsModule } from '../documents/documents.module.js';
import { FilesModule } from '../files/files.module.js';
import { SearchModule } from '../search/search.module.js';
import { DocumentArchiveController, folderArchiveController } from './archives.controller.js';
import { Archives } from './archives.js';
import { CsvExports } from './csv-exports.js';
import { csvController } from './csv.controller.js';

@Module({
  imports: [ComponentsModule, DocumentsModule, FilesModule, SearchModule],
  controllers: [
    ...CATEGORIES.map(csvController),
    DocumentArchiveController,
    folderArchiveController('FOLDER'),
    folderArchiveController('VIRTUAL_FOLDER'),
  ],
  providers: [Archives, CsvExports],
})
export class ExportsModule {}
