import type { INestApplication } from '@nestjs/common';
import { DocumentBuilder, SwaggerModule, type OpenAPIObject } from '@nestjs/swagger';
import { VERSION } from '#runtime';
import { namedSchemas } from './openapi-schemas.js';

function describe(app: INestApplication): OpenAPIObject {
  const base = new DocumentBuilder()
    .setTitle('Sepal')
    .setDescription(
      'Get a token from `POST /rest/authentication`, then choose Authorize. Every route also answers under `/core`.',
    )
    .setVersion(VERSION)
    .addApiKey({ type: 'apiKey', in: 'header', name: 'token' }, 'token')
    .addBearerAuth()
    .addSecurityRequirements('token')
    .addSecurityRequirements('bearer')
    .build();
  const document = SwaggerModule.createDocument(app, base);
  // One controller serves several paths, so its method names would not be unique.
  for (const [path, methods] of Object.entries(document.paths)) {
    for (const [method, operation] of Object.entries(methods) as [string, object][]) {
      Object.assign(methods, {
        [method]: { ...operation, operationId: `${method}${path.replace(/\W+/g, '_')}`.replace(/_$/, '') },
      });
    }
  }
  return { ...document, components: { ...document.components, schemas: namedSchemas } };
}

/** Swagger UI at /docs and the document at /openapi.json, which is made when it is first asked for. */
export function serveOpenApi(app: INestApplication): void {
  SwaggerModule.setup('docs', app, () => describe(app), {
    jsonDocumentUrl: 'openapi.json',
    raw: ['json'],
    customSiteTitle: 'Sepal API',
    swaggerOptions: { docExpansion: 'none', filter: true, validatorUrl: null },
  });
}
