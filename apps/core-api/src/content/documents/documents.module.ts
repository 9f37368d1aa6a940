import { Module } from '@nestjs/common';
import { AccessModule } from '../../access/access.module.js';
import { ComponentsModule } from '../components/components.module.js';
import { FilesModule } from '../files/files.module.js';
import { FileReader } from '../text/file-reader.js';
import { FullText } from '../text/full-text.js';
import { ReindexController } from '../text/reindex.controller.js';
import { Reindex } from '../text/reindex.js';
import { DocumentFilesController } from './document-files.controller.js';
import { DocumentFiles } from './document-files.js';
import { DocumentTokensController } from './document-tokens.controller.js';
import { FileRule } from './file-rule.js';
import { VersionRule } from './version-rule.js';
import { VersionsController } from './versions.controller.js';
import { Versions } from './versions.js';

@Module({
  imports: [AccessModule, ComponentsModule, FilesModule],
  controllers: [DocumentFilesController, VersionsController, DocumentTokensController, ReindexController],
  providers: [FileRule, VersionRule, DocumentFiles, Versions, FileReader, FullText, Reindex],
  exports: [DocumentFiles, Versions, FullText],
})
export class DocumentsModule {}
