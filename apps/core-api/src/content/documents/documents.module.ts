import { Module } from '@nestjs/common';
import { AccessModule } from '../../access/access.module.js';
import { ComponentsModule } from '../components/components.module.js';
import { FilesModule } from '../files/files.module.js';
import { DocumentFilesController } from './document-files.controller.js';
import { DocumentFiles } from './document-files.js';
import { DocumentTokensController } from './document-tokens.controller.js';
import { FileRule } from './file-rule.js';
import { FullText } from './full-text.js';
import { VersionRule } from './version-rule.js';
import { VersionsController } from './versions.controller.js';
import { Versions } from './versions.js';

@Module({
  imports: [AccessModule, ComponentsModule, FilesModule],
  controllers: [DocumentFilesController, VersionsController, DocumentTokensController],
  providers: [FileRule, VersionRule, DocumentFiles, Versions, FullText],
  exports: [DocumentFiles, Versions, FullText],
})
export class DocumentsModule {}
