import { z } from 'zod';
import { Operator, OPERATORS, scalarTextSchema, TAG_TYPES } from '#domain';
import { SEARCH_LIMITS } from './limits.js';

export const AND_CLAUSE = 'com.flower.docs.domain.search.AndClause';
export const OR_CLAUSE = 'com.flower.docs.domain.search.OrClause';
export const FIELD_AGGREGATION = 'com.flower.docs.domain.search.FieldAggregation';

export { OPERATORS, type Operator };

/** FlowerDocs' criterion types, and the tag types that people write in their place. None changes a result. */
export const CRITERION_TYPES: readonly string[] = [...TAG_TYPES, 'TIMESTAMP', 'INTEGER', 'LONG', 'DOUBLE'];

export interface Criterion {
  name: string;
  operator: Operator;
  type: string;
  values: string[];
}

export interface FilterClause {
  type: typeof AND_CLAUSE | typeof OR_CLAUSE;
  criteria: Criterion[];
  clauses: FilterClause[];
}

export interface OrderClause {
  name: string;
  type: string;
  ascending: boolean;
}

export interface Aggregation {
  type: typeof FIELD_AGGREGATION;
  /** Without a field, the nested aggregations take its place. */
  field?: string;
  nested: Aggregation[];
}

/** A request in its one canonical spelling: plain JSON, which parses to itself. */
export interface SearchRequest {
  selectClause: { fields: string[] };
  filterClauses: FilterClause[];
  orderClauses: OrderClause[];
  start: number;
  max: number;
  aggregation?: Aggregation;
  context: { key: string; value: string }[];
  /** What a person types in one box. */
  text?: string;
  /** `found` stops there. */
  countUpTo?: number;
}

/** A passage that shows why a component matched `text`. */
export interface Highlight {
  /** `name`, a tag, or `content`. */
  field: string;
  fileId?: string;
  /** Plain text. */
  text: string;
  /** Offsets into `text`, in UTF-16 code units. */
  matches: { start: number; end: number }[];
}

export interface SearchRow {
  id: string;
  fields: { name: string; value: string }[];
  highlights?: Highlight[];
}

export interface Bucket {
  name: string;
  count: number;
  children: Bucket[];
}

export interface SearchResponse {
  found: number;
  /** With `countUpTo`: whether there are more than `found`. */
  more?: boolean;
  results: SearchRow[];
  buckets?: Bucket[];
}

/** Every criterion of the clauses, at any depth. */
export function criteriaOf(clauses: readonly FilterClause[]): Criterion[] {
  return clauses.flatMap((clause) => [...clause.criteria, ...criteriaOf(clause.clauses)]);
}

// Clients written in Java send the other spelling.
const className = { type: z.string().optional(), '@class': z.string().optional() };
const fieldName = z.string({ error: 'expected the name of a field or a tag' }).min(1, 'expected a name');
const criterionType = z.enum(CRITERION_TYPES).optional().describe('Not used: the tag class decides.');
const wholeNumber = z.union(
  [z.int().min(0), z.string().regex(/^\d{1,15}$/, 'expected a whole number from 0')],
  {
    error: 'expected a whole number from 0',
  },
);

const criterionSchema = z
  .looseObject({
    name: fieldName,
    operator: z.enum(OPERATORS).optional().describe('EQUALS_TO by default.'),
    type: criterionType,
    values: z
      .union([z.array(scalarTextSchema), scalarTextSchema], { error: 'expected an array of strings' })
      .optional(),
  })
  .meta({ id: 'Criterion' });
export type CriterionInput = z.infer<typeof criterionSchema>;

export interface ClauseInput extends Record<string, unknown> {
  criteria?: CriterionInput[];
  clauses?: ClauseInput[];
  filterClauses?: ClauseInput[];
}

const clauseSchema: z.ZodType<ClauseInput> = z
  .looseObject({
    ...className,
    criteria: z.array(criterionSchema).optional(),
    get clauses(): z.ZodOptional<z.ZodArray<z.ZodType<ClauseInput>>> {
      return z.array(clauseSchema).optional();
    },
    get filterClauses(): z.ZodOptional<z.ZodArray<z.ZodType<ClauseInput>>> {
      return z.array(clauseSchema).optional();
    },
  })
  .meta({ id: 'FilterClause', description: 'An AndClause (the default) or an OrClause.' });

export interface AggregationInput extends Record<string, unknown> {
  field?: string;
  nested?: AggregationInput[];
}

const aggregationSchema: z.ZodType<AggregationInput> = z
  .looseObject({
    ...className,
    field: z.string().optional(),
    get nested(): z.ZodOptional<z.ZodArray<z.ZodType<AggregationInput>>> {
      return z.array(aggregationSchema).optional();
    },
  })
  .meta({ id: 'Aggregation' });

/** A request as callers may spell it. */
export const searchRequestSchema = z
  .looseObject({
    selectClause: z
      .looseObject({
        fields: z
          .array(fieldName)
          .max(SEARCH_LIMITS.selectedFields, `select at most ${SEARCH_LIMITS.selectedFields} fields`)
          .optional(),
      })
      .optional(),
    filterClauses: z.array(clauseSchema).optional(),
    orderClauses: z
      .array(z.looseObject({ name: fieldName, type: criterionType, ascending: z.boolean().optional() }))
      .max(SEARCH_LIMITS.orderClauses, `sort on at most ${SEARCH_LIMITS.orderClauses} fields`)
      .optional(),
    start: wholeNumber.optional(),
    max: wholeNumber.optional().describe('20 by default, at most 10,000. 0 only counts.'),
    aggregation: aggregationSchema.optional(),
    text: scalarTextSchema
      .optional()
      .describe(
        'Words to find in the name, the text tags and the files: `"a phrase"`, `OR`, `-word`, `pre*`.',
      ),
    countUpTo: wholeNumber.optional().describe('`found` stops there, and `more` says if there are more.'),
    context: z
      .array(
        z.looseObject({
          key: z.string().optional(),
          name: z.string().optional(),
          value: scalarTextSchema.optional(),
        }),
      )
      .optional(),
  })
  .meta({ id: 'SearchRequest' });

const bucketSchema = z
  .object({
    name: z.string(),
    count: z.int(),
    get children(): z.ZodArray<typeof bucketSchema> {
      return z.array(bucketSchema);
    },
  })
  .meta({ id: 'Bucket' });

const highlightSchema = z
  .object({
    field: z.string(),
    fileId: z.string().optional(),
    text: z.string().describe('Plain text, never HTML.'),
    matches: z.array(z.object({ start: z.int(), end: z.int() })),
  })
  .meta({ id: 'Highlight' });

export const searchResponseSchema = z
  .object({
    found: z.int(),
    more: z.boolean().optional(),
    results: z.array(
      z.object({
        id: z.string(),
        fields: z.array(z.object({ name: z.string(), value: z.string() })),
        highlights: z.array(highlightSchema).optional(),
      }),
    ),
    buckets: z.array(bucketSchema).optional(),
  })
  .meta({ id: 'SearchResponse' });
