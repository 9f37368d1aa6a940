import { Module, type DynamicModule } from '@nestjs/common';
import { BlobStore } from './blobs/blob-store.js';
import { ComponentsModule } from './components/components.module.js';
import { ConnectorsModule } from './connectors/connectors.module.js';
import { ConsoleModule } from './console/console.module.js';
import { Database } from './database/database.js';
import { DocumentsModule } from './documents/documents.module.js';
import { EventsModule } from './events/events.module.js';
import { ExportsModule } from './exports/exports.module.js';
import { FilesModule } from './files/files.module.js';
import { FoldersModule } from './folders/folders.module.js';
import { HandlersModule } from './handlers/handlers.module.js';
import { IdentityModule } from './identity/identity.module.js';
import { ModelModule } from './model/model.module.js';
import { OutboundClient } from './outbound/outbound-client.js';
import { PipelineModule } from './pipeline/pipeline.module.js';
import { SecretBox } from './platform/secret-box.js';
import { SETTINGS, type Settings } from './platform/settings.js';
import { PreferencesModule } from './preferences/preferences.module.js';
import { ProjectsModule } from './projects/projects.module.js';
import { ReservationsModule } from './reservations/reservations.module.js';
import { ScopesModule } from './scopes/scopes.module.js';
import { ScriptsModule } from './scripts/scripts.module.js';
import { SearchModule } from './search/search.module.js';
import { StatusModule } from './status/status.module.js';
import { TasksModule } from './tasks/tasks.module.js';
import { TypedApiModule } from './typed-api/typed-api.module.js';

const FEATURES = [
  PipelineModule,
  IdentityModule,
  ScopesModule,
  ModelModule,
  ComponentsModule,
  SearchModule,
  FilesModule,
  DocumentsModule,
  FoldersModule,
  TasksModule,
  ReservationsModule,
  HandlersModule,
  ScriptsModule,
  PreferencesModule,
  ExportsModule,
  EventsModule,
  ProjectsModule,
  ConnectorsModule,
  TypedApiModule,
  StatusModule,
  ConsoleModule,
];

@Module({})
export class AppModule {
  /** What is opened before Nest starts, so that a failure there is one clear line. */
  static over(settings: Settings, database: Database, blobs: BlobStore): DynamicModule {
    const providers = [
      { provide: SETTINGS, useValue: settings },
      { provide: Database, useValue: database },
      { provide: BlobStore, useValue: blobs },
      OutboundClient,
      SecretBox,
    ];
    return {
      module: AppModule,
      global: true,
      imports: FEATURES,
      providers,
      exports: [SETTINGS, Database, BlobStore, OutboundClient, SecretBox],
    };
  }
}
