import { Module } from '@nestjs/common';
import { ComponentsModule } from '../components/components.module.js';
import { FolderChildren } from './folder-children.js';
import { FoldersController } from './folders.controller.js';

@Module({
  imports: [ComponentsModule],
  controllers: [FoldersController],
  providers: [FolderChildren],
  exports: [FolderChildren],
})
export class FoldersModule {}
