import { Module } from '@nestjs/common';
import { ComponentsModule } from '../components/components.module.js';
import { Demo } from '../demo/demo.js';
import { FilesModule } from '../files/files.module.js';
import { FoldersModule } from '../folders/folders.module.js';
import { ScopesModule } from '../scopes/scopes.module.js';
import { TasksModule } from '../tasks/tasks.module.js';
import { DeployController } from './deploy/deploy.controller.js';
import { Deployer } from './deploy/deployer.js';
import { RegistrationTarget } from './deploy/registration-target.js';
import { Targets } from './deploy/targets.js';

@Module({
  imports: [ComponentsModule, FilesModule, FoldersModule, ScopesModule, TasksModule],
  controllers: [DeployController],
  providers: [RegistrationTarget, Targets, Deployer, Demo],
})
export class ProjectsModule {}
