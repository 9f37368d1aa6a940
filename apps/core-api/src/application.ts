import 'reflect-metadata';
import { NestFactory } from '@nestjs/core';
import type { NestExpressApplication } from '@nestjs/platform-express';
import { AppModule } from './app.module.js';
import { openBlobStore } from './blobs/open-blob-store.js';
import { Database } from './database/database.js';
import { HttpAdapter } from './http/adapter.js';
import { ErrorFilter } from './http/error.filter.js';
import { NegotiationGuard } from './http/negotiation.js';
import { serveOpenApi } from './http/openapi.js';
import { requestContext } from './http/request-context.js';
import { checkIssuerSettings } from './identity/issuer-settings.js';
import { logger } from './platform/logger.js';
import type { Settings } from './platform/settings.js';
import { migrateQueue } from './queue/queue-worker.js';
import { TYPED_ERRORS } from './typed-api/typed-errors.js';

export interface Application {
  app: NestExpressApplication;
  /** Lets the work under way finish, then lets go of everything. */
  close(): Promise<void>;
}

/** The whole server on a migrated database, not yet listening and not yet working the queue. */
export async function openApplication(settings: Settings): Promise<Application> {
  checkIssuerSettings(settings);
  const database = await Database.open(settings);
  try {
    await migrateQueue(database.side);
    const blobs = await openBlobStore(settings);
    const app = await NestFactory.create<NestExpressApplication>(
      AppModule.over(settings, database, blobs),
      new HttpAdapter(),
      {
        logger: {
          log: () => undefined,
          warn: (message: string) => logger.warn(message),
          error: (message: unknown) => logger.error(String(message)),
        },
        abortOnError: false,
        bodyParser: false,
        // `POST /documents/search` must win over `POST /documents/:ids`, whichever module declares it.
        routeResolutionStrategy: 'specificity',
      },
    );
    app.disable('x-powered-by');
    app.disable('etag');
    app.use(requestContext);
    app.useGlobalGuards(new NegotiationGuard());
    app.useGlobalFilters(new ErrorFilter(TYPED_ERRORS));
    serveOpenApi(app);
    await app.init();
    return {
      app,
      async close(): Promise<void> {
        await app.close();
        blobs.close();
        await database.close();
      },
    };
  } catch (error) {
    await database.close();
    throw error;
  }
}
