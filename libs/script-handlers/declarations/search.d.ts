/* eslint-disable no-var, @typescript-eslint/no-empty-object-type */
/** A tag, or a field that every component has. */
type FieldName =
  | TagName
  | 'id'
  | 'name'
  | 'classid'
  | 'creationDate'
  | 'lastUpdateDate'
  | 'owner'
  | 'status'
  | 'acl'
  | 'assignee'
  | 'workflow'
  | 'content';

interface Criterion extends Bean<{
  name: FieldName;
  operator: Operators;
  type: Types;
  values: List<string>;
}> {}
/** A condition on one field. It holds when any value of the field matches any of its values. */
declare var Criterion: Class<Criterion>;

interface Criteria extends Bean<{ criteria: List<Criterion> }> {}
/** A list of criteria. */
declare var Criteria: Class<Criteria>;

interface FilterClause
  extends
    Criteria,
    Bean<{
      /** The full name of the clause's class. */
      type: string;
      clauses: List<FilterClause>;
      /** The same list as `clauses`. */
      filterClauses: List<FilterClause>;
    }> {}
/** A clause that holds when all of its criteria and clauses do. */
declare var AndClause: Class<FilterClause>;
/** A clause that holds when any of its criteria or clauses does. */
declare var OrClause: Class<FilterClause>;

interface OrderClause extends Bean<{ name: FieldName; type: Types; ascending: boolean }> {}
/** A field to sort by. */
declare var OrderClause: Class<OrderClause, [name?: FieldName, type?: Types, ascending?: boolean]>;

interface FieldAggregation extends Bean<{ field: FieldName; nested: List<FieldAggregation> }> {}
/** Counts the results for each value of a field. */
declare var FieldAggregation: Class<FieldAggregation, [field?: FieldName]>;

interface SearchRequest extends Bean<{
  selectClause: Bean<{ fields: List<FieldName> }>;
  /** All of them must hold. */
  filterClauses: List<FilterClause>;
  orderClauses: List<OrderClause>;
  start: number;
  /** 20 by default. 0 only counts. */
  max: number;
  aggregation: FieldAggregation;
  context: List<Bean<{ key: string; value: string }>>;
  /** Words to find in the name, the text tags and the files. */
  text: string;
  /** `found` stops there. */
  countUpTo: number;
}> {}
/** A search. */
declare var SearchRequest: Class<SearchRequest>;

interface ResultField extends Bean<{
  name: FieldName;
  /** Several values are joined with `§`. */
  value: string;
}> {}
/** A field of a search result or of a fact. */
declare var ResultField: Class<ResultField, [name?: FieldName, value?: Value]>;

interface SearchResult extends Bean<{ id: Id; fields: List<ResultField> }> {
  /** The value of a selected field, or null. */
  getFieldValue(name: FieldName): string;
}

interface Bucket extends Bean<{ name: string; count: number; children: List<Bucket> }> {}

interface SearchResponse extends Bean<{
  /** How many components match, on all pages. */
  found: number;
  /** With `countUpTo`: whether there are more than `found`. */
  more: boolean;
  results: List<SearchResult>;
  buckets: List<Bucket>;
}> {}

interface CriterionBuilder {
  /** `EQUALS_TO` by default. */
  operator(operator: Operators): this;
  type(type: Types): this;
  /** Adds a value. */
  value(...values: Many<Value>[]): this;
  values(...values: Many<Value>[]): this;
  build(): Criterion;
}
/** Builds a criterion. */
declare var CriterionBuilder: {
  name(name: FieldName): CriterionBuilder;
  field(field: FieldName): CriterionBuilder;
};

interface FilterClauseBuilder {
  /** Adds a criterion. */
  criterion(criterion: Criterion | CriterionBuilder): this;
  /** Adds a nested clause. */
  filter(clause: FilterClause | FilterClauseBuilder): this;
  build(): FilterClause;
}
/** Builds a clause. `init` is `and`. */
declare var FilterClauseBuilder: Record<'and' | 'or' | 'init', () => FilterClauseBuilder>;

interface SearchRequestBuilder {
  /** Adds a clause. All of them must hold. */
  filter(clause: FilterClause | FilterClauseBuilder): this;
  /** Adds fields to each result. */
  display(...fields: Many<FieldName>[]): this;
  order(order: OrderClause): this;
  aggregation(aggregation: FieldAggregation): this;
  start(start: number): this;
  max(max: number): this;
  /** Words to find in the name, the text tags and the files. */
  text(text: string): this;
  /** `found` stops there. */
  countUpTo(most: number): this;
  build(): SearchRequest;
}
/** Builds a search request. */
declare var SearchRequestBuilder: { init(): SearchRequestBuilder };

interface SearchBuilder {
  id(id: IdLike): this;
  category(category: Category): this;
  request(request: SearchRequest | SearchRequestBuilder): this;
  displayName(value: string, language: string): this;
  build(): Definition & Bean<{ category: Category; request: SearchRequest }>;
}
/** Builds one of the searches of a virtual folder class. */
declare var SearchBuilder: { init(): SearchBuilder; id(id: IdLike): SearchBuilder };
