import { Module } from '@nestjs/common';
import { ProjectsModule } from '../../automation/projects/projects.module.js';
import { ComponentsModule } from '../../content/components/components.module.js';
import { FilesModule } from '../../content/files/files.module.js';
import { FoldersModule } from '../../content/folders/folders.module.js';
import { TasksModule } from '../../content/tasks/tasks.module.js';
import { ScopesModule } from '../scopes/scopes.module.js';
import { Demo } from './demo.js';

@Module({
  imports: [ComponentsModule, FilesModule, FoldersModule, ProjectsModule, ScopesModule, TasksModule],
  providers: [Demo],
})
export class DemoModule {}
