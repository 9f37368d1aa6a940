import { createParamDecorator, type ExecutionContext } from '@nestjs/common';
import express, { type Request, type Response } from 'express';
import { z } from 'zod';
import { decodeText, invalid, LIMITS, messageOf, parseShape, tooLarge } from '#domain';
import { contextOf, routeOf } from './request-context.js';

function fromRequest(read: (request: Request) => unknown): ParameterDecorator {
  return createParamDecorator((_data: unknown, context: ExecutionContext) =>
    read(context.switchToHttp().getRequest<Request>()),
  )();
}

/** The Origin of an authenticated request. */
export const From = (): ParameterDecorator => fromRequest((request) => contextOf(request).origin);

/** What the Prefer header asks of a write. Only a route that answers nothing by default needs to know. */
export const Preferred = (): ParameterDecorator =>
  fromRequest((request) => contextOf(request).replyForm?.preference);

export const PathValue = (name: string, schema: z.ZodType = z.string()): ParameterDecorator =>
  fromRequest((request) => parseShape(schema, request.params[name], name));

/** The ids in the path's `:ids`, split before they are decoded so that an id may hold a comma. */
export function idsOf(request: Request): string[] {
  const segment = request.path.split('/')[routeOf(request).split('/').indexOf(':ids')] ?? '';
  const ids = [...new Set(segment.split(',').filter(Boolean).map(decodeURIComponent))];
  if (ids.length === 0) throw invalid('F00001', 'The path names no id. Give at least one.');
  if (ids.length > LIMITS.batchSize)
    throw tooLarge('F00000', `The path names over ${LIMITS.batchSize} ids. Split the batch.`);
  return parseShape(z.array(z.string()), ids, 'ids');
}

export const Ids = (): ParameterDecorator => fromRequest(idsOf);

/** A parameter that is sent empty counts as absent. */
export function queryOf<T>(request: Request, schema: z.ZodType<T>): T {
  const given = Object.entries(request.query).filter(([, value]) => value !== '');
  return parseShape(schema, Object.fromEntries(given), 'query');
}

export const Query = (schema: z.ZodType): ParameterDecorator =>
  fromRequest((request) => queryOf(request, schema));

export function flagSchema(byDefault = false): z.ZodType<boolean> {
  return z.stringbool({ error: 'expected true or false' }).default(byDefault);
}

export function countSchema(least: number, most: number): z.ZodNumber {
  const expected = `expected a whole number from ${least} to ${most}`;
  return z.coerce.number(expected).int(expected).min(least, expected).max(most, expected) as z.ZodNumber;
}

export interface Page {
  start: number;
  max: number;
}

export function pageSchema(
  defaultMax: number,
  most: number = LIMITS.pageSize,
): z.ZodObject<Record<keyof Page, z.ZodDefault<z.ZodNumber>>> {
  return z.object({
    start: countSchema(0, 2 ** 31 - 1).default(0),
    max: countSchema(0, most).default(defaultMax),
  });
}

const readRaw = express.raw({ type: () => true, limit: LIMITS.bodyBytes });

/** Read only when a route asks, so that a caller without a token is refused before any of it is. */
export function readBody(request: Request): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    readRaw(request, request.res as Response, (error?: unknown) => {
      if (!error) resolve(Buffer.isBuffer(request.body) ? request.body : Buffer.alloc(0));
      else if ((error as { status?: number }).status === 413) {
        reject(
          tooLarge(
            'F00000',
            `The body is over the limit of ${LIMITS.bodyBytes} bytes. Split the batch, and send files as uploads.`,
          ),
        );
      } else reject(invalid('F00000', `The body could not be read: ${messageOf(error)}.`));
    });
  });
}

export function parseJson(text: string, what: string): unknown {
  if (text.trim() === '') throw invalid('F00000', `${what} is empty. Send JSON.`);
  try {
    return JSON.parse(text);
  } catch (error) {
    // V8 may quote the text around the fault, and that could be a password.
    throw invalid(
      'F00000',
      `${what} is not valid JSON: ${messageOf(error).replace(/,? (\.\.\.)?".*$/s, '')}.`,
    );
  }
}

/** The body as JSON, whatever its declared type. The service checks its shape. */
export const JsonBody = (): ParameterDecorator =>
  fromRequest(async (request) => parseJson(decodeText(await readBody(request)), 'The body'));

/** The body as text. FlowerDocs' documentation sends it as a JSON string and its clients as it is: both work. */
export const TextBody = (): ParameterDecorator =>
  fromRequest(async (request) => {
    const text = decodeText(await readBody(request));
    try {
      return text.startsWith('"') ? String(JSON.parse(text)) : text;
    } catch {
      return text;
    }
  });
