import { HttpException } from '@nestjs/common';
import { z } from 'zod';
import { failed, SepalError } from '#domain';
import { logFailure } from '#runtime';
import { explainDatabaseError } from '../database/database-errors.js';

export const errorSchema = z
  .object({
    code: z.string(),
    message: z.string(),
    requestId: z.string(),
    field: z.string().optional(),
    handler: z.string().optional(),
    line: z.int().optional(),
  })
  .meta({ id: 'Error' });

export function errorBody(
  { code, message, details }: SepalError,
  requestId: string,
): z.infer<typeof errorSchema> {
  return { code, message, requestId, field: details.field, handler: details.handler, line: details.line };
}

/** Any failure as the caller may see it. What nobody foresaw is logged, and told by its request id alone. */
export function toSepalError(error: unknown, context: object): SepalError {
  if (error instanceof SepalError) return error;
  const status =
    error instanceof HttpException ? error.getStatus() : (error as { status?: unknown } | null)?.status;
  if (error instanceof Error && typeof status === 'number' && status >= 400 && status < 500) {
    return new SepalError('F00000', status, error.message);
  }
  logFailure('A request failed', error, context);
  return (
    explainDatabaseError(error) ??
    failed('T00000', "The server failed. Its log has the cause, under this request's id.")
  );
}
