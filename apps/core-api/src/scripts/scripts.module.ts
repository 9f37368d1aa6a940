import { Module } from '@nestjs/common';
import { ComponentsModule } from '../components/components.module.js';
import { DocumentsModule } from '../documents/documents.module.js';
import { FilesModule } from '../files/files.module.js';
import { FoldersModule } from '../folders/folders.module.js';
import { IdentityModule } from '../identity/identity.module.js';
import { ReservationsModule } from '../reservations/reservations.module.js';
import { SearchModule } from '../search/search.module.js';
import { TasksModule } from '../tasks/tasks.module.js';
import { ComponentMethods } from './component-methods.js';
import { DefinitionMethods } from './definition-methods.js';
import { DocumentMethods } from './document-methods.js';
import { HostMethods } from './host-methods.js';
import { HttpMethods } from './http-methods.js';
import { Sandbox } from './sandbox.js';
import { ScriptFiles } from './script-files.js';
import { ScriptHandler } from './script-handler.js';

@Module({
  imports: [
    ComponentsModule,
    DocumentsModule,
    FilesModule,
    FoldersModule,
    IdentityModule,
    ReservationsModule,
    SearchModule,
    TasksModule,
  ],
  providers: [
    HostMethods,
    Sandbox,
    ScriptFiles,
    ScriptHandler,
    ComponentMethods,
    DocumentMethods,
    DefinitionMethods,
    HttpMethods,
  ],
  exports: [HostMethods, Sandbox, ScriptFiles],
})
export class ScriptsModule {}
