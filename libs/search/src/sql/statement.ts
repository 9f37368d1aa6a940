import type { Category } from '#domain';
import type { SearchQuery } from '../query.js';

/** Runs one statement. As with node-pg, `bigint` and `numeric` come back as strings. */
export type Execute = <Row>(text: string, values: unknown[]) => Promise<Row[]>;

/** Adds a value to the statement, and gives its placeholder. */
export type Bind = (value: unknown) => string;

/** What the parts of one statement share. */
export interface Sql {
  bind: Bind;
  /** A name for a table that no other part uses. */
  alias: () => string;
  /** An expression for the scope. */
  scope: string;
  /** Set when only live components of this category count, which is what the indexes by value hold. */
  liveCategory?: Category;
}

/** A row that stands for a component: its own, or one of its tag values, which copy some of its columns. */
export interface Row {
  alias: string;
  key: string;
  /** It is a label's row, which repeats the values of other tags. */
  hasSiblings?: boolean;
}

export function sqlOf(bind: Bind, scope: string, prefix: string, liveCategory?: Category): Sql {
  let aliases = 0;
  return { bind, alias: () => `${prefix}${++aliases}`, scope, liveCategory };
}

export function componentRow(alias: string): Row {
  return { alias, key: `${alias}.key` };
}

export function tagRow(alias: string): Row {
  return { alias, key: `${alias}.component` };
}

export function and(conditions: readonly string[]): string {
  return conditions.filter((condition) => condition !== 'true').join(' AND ') || 'true';
}

/** Builds a statement and runs it. */
export type Run = <Result>(build: (sql: Sql) => string) => Promise<Result[]>;

export function runnerOf(execute: Execute, scope: string, query: SearchQuery): Run {
  return <Result>(build: (sql: Sql) => string) => {
    const values: unknown[] = [scope];
    const bind: Bind = (value) => `$${values.push(value)}`;
    const text = build(sqlOf(bind, '$1', 'r', query.inRecoveryBin ? undefined : query.category));
    return execute<Result>(text, values);
  };
}
