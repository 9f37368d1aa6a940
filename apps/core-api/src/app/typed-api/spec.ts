import type { Caller } from '#domain';
import { VERSION } from '#runtime';
import type { ScopeConfig } from '../../engine/configuration/scope-config.js';
import { METHOD_OF, operationsOf, type Verb } from './operation-names.js';
import {
  dataSchema,
  ERROR,
  labelOf,
  mutationSchema,
  objectSchema,
  PAGE_INFO,
  type Schema,
  TEXT,
  valueSchema,
} from './spec-schemas.js';
import { readableTags, type TypedClass, typedClassOf } from './typed-class.js';
import { ERROR_STATUSES } from './typed-errors.js';
import { INDEX_LIMIT, SORTS } from './typed-query.js';

const DESCRIPTION = `Each class of the scope, with the tags that you may read. Beyond what is described here:

- \`?dryRun=true\` makes a write store nothing and answer 200 with \`{outcome, result, error}\`.
- \`Accept: application/xml\` or \`text/xml\` gives XML.
- A number may be sent as a string, to keep digits that your language would round.`;

const json = (schema: object): object => ({ content: { 'application/json': { schema } } });
const inQuery = (name: string, schema: Schema, description: string): object => ({
  name,
  in: 'query',
  description,
  schema,
});

const ID = { name: 'id', in: 'query', required: true, schema: TEXT };
const PREFER = {
  name: 'Prefer',
  in: 'header',
  schema: { ...TEXT, enum: ['return=minimal', 'return=representation'] },
};
const MINIMAL = { description: 'Done, with `Prefer: return=minimal`' };
const PAGING = [
  inQuery(
    'limit',
    { type: 'integer', minimum: 1, maximum: INDEX_LIMIT.most, default: INDEX_LIMIT.default },
    'The size of a page',
  ),
  inQuery('sort', { ...TEXT, enum: SORTS, default: 'desc' }, 'By creation'),
  inQuery('exclusiveStartKey', TEXT, 'The lastEvaluatedKey of the page before'),
];

// A class may have any name, so `components.schemas` holds classes alone and errors are shared as responses.
const LISTED_STATUSES = [400, 401, 403, 404, 409, 422];
const errorsWhere = (test: (status: number) => boolean): object => ({
  description: Object.entries(ERROR_STATUSES)
    .flatMap(([name, status]) => (test(status) ? name : []))
    .join(', '),
  ...json(ERROR),
});
const ERROR_RESPONSES = {
  ...Object.fromEntries(
    LISTED_STATUSES.map((listed) => [listed, errorsWhere((status) => status === listed)]),
  ),
  default: errorsWhere((status) => !LISTED_STATUSES.includes(status)),
};
const ERROR_REFERENCES = Object.fromEntries(
  Object.keys(ERROR_RESPONSES).map((status) => [status, { $ref: `#/components/responses/${status}` }]),
);

interface OperationParts {
  summary: string;
  parameters: object[];
  requestBody?: object;
  responses: Record<number, object>;
}

function partsOf(verb: Verb, typed: TypedClass): OperationParts {
  const data = { $ref: `#/components/schemas/${typed.id}` };
  const one = (description: string): object => ({ description, ...json(objectSchema({ data })) });
  const body = (creating: boolean): object => ({
    required: true,
    ...json(objectSchema({ mutation: mutationSchema(typed, creating) })),
  });
  const filter = (name: string, items: Schema): object =>
    inQuery(name, { type: 'array', items }, 'Equal to any of these');
  switch (verb) {
    case 'Create':
      return {
        summary: 'Create one',
        parameters: [PREFER],
        requestBody: body(true),
        responses: { 201: one('Created'), 204: MINIMAL },
      };
    case 'Read':
      return { summary: 'Read one', parameters: [ID], responses: { 200: one('Found') } };
    case 'Update':
      return {
        summary: 'Change the fields that are given; null clears one',
        parameters: [ID, PREFER],
        requestBody: body(false),
        responses: { 200: one('Updated'), 204: MINIMAL },
      };
    case 'Delete':
      return {
        summary: 'Delete one for good',
        parameters: [ID, PREFER],
        responses: {
          200: one('Deleted, with `Prefer: return=representation`'),
          204: { description: 'Deleted' },
        },
      };
    case 'Index':
      return {
        summary: 'List a page',
        parameters: [
          ...PAGING,
          ...['id', 'name'].map((name) => filter(name, TEXT)),
          ...readableTags(typed).map((tag) => filter(tag.parameter, valueSchema(tag))),
        ],
        responses: {
          200: {
            description: 'A page',
            ...json(objectSchema({ data: { type: 'array', items: data }, pageInfo: PAGE_INFO })),
          },
        },
      };
  }
}

/** The OpenAPI document of a scope, as one caller may use it. */
export function specOf(config: ScopeConfig, caller: Caller, serverUrl: string): object {
  const { model, scope } = config;
  // The user's own classes first.
  const classes = [...model.classes.values()].sort(
    (a, b) => Number(a.technical ?? false) - Number(b.technical ?? false),
  );
  const typed = new Map(classes.map((ofClass) => [ofClass, typedClassOf(model, caller, ofClass)]));
  const paths = [...config.view(operationsOf)].map(([operationId, { verb, ofClass }]) => {
    const { responses, ...parts } = partsOf(verb, typed.get(ofClass) as TypedClass);
    const operation = {
      operationId,
      tags: [ofClass.id],
      ...parts,
      responses: { ...responses, ...ERROR_REFERENCES },
    };
    return [`/api/${operationId}`, { [METHOD_OF[verb].toLowerCase()]: operation }] as const;
  });
  return {
    openapi: '3.1.0',
    info: { title: `Sepal: ${scope}`, version: VERSION, description: DESCRIPTION },
    servers: [{ url: serverUrl }],
    security: [{ bearer: [] }],
    tags: classes.map(({ id, descriptions, displayNames }) => ({
      name: id,
      description: labelOf(descriptions) ?? labelOf(displayNames),
    })),
    paths: Object.fromEntries(paths),
    components: {
      securitySchemes: { bearer: { type: 'http', scheme: 'bearer', bearerFormat: 'JWT' } },
      schemas: Object.fromEntries([...typed.values()].map((one) => [one.id, dataSchema(one)])),
      responses: ERROR_RESPONSES,
    },
  };
}
