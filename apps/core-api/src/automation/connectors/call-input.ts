import { z } from 'zod';
import { isTooDeep, type CallInput, type JsonObject } from '#connectors';
import { invalid, isRecord, LIMITS, parseShape } from '#domain';

const values = z.record(z.string(), z.unknown());

export const callSchema = z
  .strictObject({
    request: z.unknown().optional().describe('The body'),
    mergefields: values.optional(),
    parameters: values.optional().describe('The query'),
  })
  .meta({ id: 'ConnectorCall' });

/** Checks a shape whose `content` is another service's business: it keeps its nulls and every character. */
export function parseWithContent<T>(schema: z.ZodType<T>, input: unknown, what: string, content: string): T {
  if (!isRecord(input)) return parseShape(schema, input, what);
  if (isTooDeep(input[content]))
    throw invalid(
      'F00000',
      `${what}.${content} is nested more than ${LIMITS.jsonDepth} levels deep. Flatten it.`,
    );
  return { ...parseShape(schema, { ...input, [content]: undefined }, what), [content]: input[content] };
}

export function parseCall(input: unknown): CallInput {
  return parseWithContent(callSchema, input, 'call', 'request') as JsonObject;
}
