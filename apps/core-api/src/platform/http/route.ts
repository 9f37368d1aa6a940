import { applyDecorators, Delete, Get, HttpCode, Patch, Post, Put, SetMetadata } from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiOperation, ApiParam, ApiQuery, ApiResponse } from '@nestjs/swagger';
import { z } from 'zod';
import type { Role } from '#domain';
import { errorSchema } from './error-body.js';
import { openApiSchema } from './openapi-schemas.js';

const METHODS = { GET: Get, POST: Post, PUT: Put, PATCH: Patch, DELETE: Delete };

export const PUBLIC = Symbol('public');
export const ROLES = Symbol('roles');
export const REPLY_KIND = Symbol('reply kind');

/** `data` heeds Accept, a `write` heeds Prefer too, and `raw` neither. */
export type ReplyKind = 'data' | 'write' | 'raw';

/** The caller needs one of these roles, for one route or for all of a controller's. */
export const Roles = (...roles: Role[]): ClassDecorator & MethodDecorator => SetMetadata(ROLES, roles);

/** Marks a multipart field or a reply as raw bytes in the OpenAPI document. */
export const binarySchema = z.string().meta({ format: 'binary' });

export interface RouteDescription {
  body?: z.ZodType;
  bodyType?: string;
  query?: z.ZodObject;
  reply?: z.ZodType;
  replyType?: string;
  /** It needs no token. */
  public?: boolean;
  /** It answers `?dryRun=true` with a report. */
  dryRun?: boolean;
  /** It ignores Accept and Prefer, as does any route whose `replyType` is not JSON. */
  raw?: boolean;
}

/** A search, a sign-in or an upload is sent with POST for the sake of its reply, so it is no write. */
function replyKindOf(method: string, description: RouteDescription): ReplyKind {
  const { raw, reply, replyType, dryRun } = description;
  // Health probes send whatever Accept header their maker chose.
  if (description.public && method === 'GET') return 'raw';
  if (raw || (replyType !== undefined && replyType !== 'application/json')) return 'raw';
  return dryRun || (method !== 'GET' && !reply) ? 'write' : 'data';
}

/** Declares a route, such as `POST :id/facts`, and describes it for OpenAPI. Success is always 200. */
export function Route(
  route: keyof typeof METHODS | `${keyof typeof METHODS} ${string}`,
  summary: string,
  description: RouteDescription = {},
): MethodDecorator {
  const [method, path = ''] = route.split(' ') as [keyof typeof METHODS, string?];
  const { body, bodyType, query, reply, replyType = 'application/json' } = description;
  const decorators: MethodDecorator[] = [
    METHODS[method](path),
    HttpCode(200),
    SetMetadata(PUBLIC, description.public ?? false),
    SetMetadata(REPLY_KIND, replyKindOf(method, description)),
    ApiOperation({ summary, ...(description.public && { security: [] }) }),
    ApiResponse({
      status: 200,
      description: 'Done',
      ...(reply && { content: { [replyType]: { schema: openApiSchema(reply) } } }),
    }),
    ApiResponse({ status: 'default', description: 'An error', schema: openApiSchema(errorSchema) }),
  ];
  for (const [, name = ''] of path.matchAll(/:(\w+)/g)) {
    decorators.push(
      ApiParam({
        name,
        type: String,
        description: name === 'ids' ? 'Comma-separated, each URL-encoded' : undefined,
      }),
    );
  }
  for (const [name, schema] of Object.entries<z.ZodType>(query?.shape ?? {})) {
    decorators.push(
      ApiQuery({ name, required: !schema.safeParse(undefined).success, schema: openApiSchema(schema) }),
    );
  }
  if (description.dryRun) {
    const explanation = 'Run everything, store nothing, and answer `{outcome, result, error, runs}`';
    decorators.push(ApiQuery({ name: 'dryRun', type: Boolean, required: false, description: explanation }));
  }
  if (body) decorators.push(ApiBody({ schema: openApiSchema(body) }));
  if (bodyType) decorators.push(ApiConsumes(bodyType));
  return applyDecorators(...decorators);
}
