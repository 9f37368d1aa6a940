import { z } from 'zod';

/** The schemas that have an id, for `components.schemas` of the OpenAPI document. */
export const namedSchemas: Record<string, object> = {};

const converted = new Map<z.ZodType, object>();

export function openApiSchema(schema: z.ZodType): object {
  let result = converted.get(schema);
  if (!result) {
    // Wrapped, so that a named schema becomes a reference even at the top.
    const json = z.toJSONSchema(z.array(schema), {
      target: 'openapi-3.0',
      io: 'input',
      unrepresentable: 'any',
      // Only OpenAPI 3.1 has this keyword.
      override: ({ jsonSchema }) => delete jsonSchema.contentEncoding,
    });
    const { items, definitions = {} } = JSON.parse(
      JSON.stringify(json).replaceAll('"#/definitions/', '"#/components/schemas/'),
    ) as {
      items: object;
      definitions?: Record<string, { id?: string }>;
    };
    for (const [name, definition] of Object.entries(definitions))
      namedSchemas[name] = { ...definition, id: undefined };
    converted.set(schema, (result = items));
  }
  return result;
}
