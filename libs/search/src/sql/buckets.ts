import { CLASS_ID, type StoredField, type TagField } from '../fields.js';
import { isAmong, not } from '../filter.js';
import { SEARCH_LIMITS } from '../limits.js';
import type { Facet, SearchQuery } from '../query.js';
import type { Bucket } from '../request.js';
import { compareText, isNumeric, prefixOf } from '../values.js';
import { filterSql, ofTag } from './conditions.js';
import { fitsTagRows, inCategory, isOnTagRows, selectionSql } from './matches.js';
import { and, componentRow, tagRow, type Run, type Sql } from './statement.js';
import { tagSortColumn } from './tests.js';

interface Group {
  /** One value for each field, outermost first. */
  path: string[];
  count: string;
}

/** The buckets of the query's facets: one statement for each aggregated field. */
export async function bucketsOf(run: Run, query: SearchQuery, facets: Facet[]): Promise<Bucket[]> {
  const fill = async (
    { field, nested }: Facet,
    outer: StoredField[],
    parents: Map<string, Bucket[]>,
  ): Promise<void> => {
    const fields = [...outer, field];
    const groups = await run<Group>((sql) => groupsSql(sql, query, fields));
    const whole = field.source === 'tag' ? await longValues(run, field, groups) : undefined;
    const childrenByPath = new Map<string, Bucket[]>();
    const named = groups.map(({ path, count }) => {
      const key = path.at(-1) ?? '';
      return { path, name: whole?.get(key) ?? key, count: Number(count) };
    });
    if (whole?.size) named.sort((a, b) => b.count - a.count || compareText(a.name, b.name));
    for (const { path, name, count } of named) {
      const bucket: Bucket = { name, count, children: [] };
      parents.get(JSON.stringify(path.slice(0, -1)))?.push(bucket);
      childrenByPath.set(JSON.stringify(path), bucket.children);
    }
    if (groups.length > 0) for (const facet of nested) await fill(facet, fields, childrenByPath);
  };
  const buckets: Bucket[] = [];
  for (const facet of facets) await fill(facet, [], new Map([['[]', buckets]]));
  return buckets;
}

/** A component has one row for each distinct value, so counting rows counts components. */
function groupsSql(sql: Sql, query: SearchQuery, fields: StoredField[]): string {
  const levels = fields.map((field) => ({ field, value: tagRow(sql.alias()) }));
  const firstTag = levels.find(({ field }) => field.source === 'tag')?.value;
  const alone = firstTag && fitsTagRows(query) && fields.every(isOnTagRows);
  const row = alone ? firstTag : componentRow(sql.alias());

  const tables = alone ? [] : [`components ${row.alias}`];
  const where = [alone ? 'true' : inCategory(sql, row.alias, query), selectionSql(sql, row, query)];
  const columns = levels.map(({ field, value }) => {
    if (field.source === 'system') {
      const column = `${row.alias}.${field.column}`;
      if (field.kind !== 'date') where.push(`${column} <> ''`);
      return { column, name: column };
    }
    tables.push(`tag_values ${value.alias}`);
    where.push(
      ofTag(sql, value.alias, field),
      `${tagSortColumn(field, value.alias)} IS NOT NULL`,
      value === row ? 'true' : `${value.key} = ${row.key}`,
      filterSql(sql, row, not(isAmong(CLASS_ID, query.hiddenTags.get(field.name) ?? []))),
    );
    const column = `${value.alias}.${isNumeric(field.kind) ? 'number' : 'exact'}`;
    if (!isNumeric(field.kind)) return { column, name: column };
    return { column, name: field.type === 'CURRENCY' ? `round(${column}, 2)` : `trim_scale(${column})` };
  });
  const grouped = columns.map(({ column }) => column).join();
  return `SELECT ARRAY[${columns.map(({ name }) => `${name}::text`).join()}] AS path, count(*)
    FROM ${tables.join()} WHERE ${and(where)}
    GROUP BY ${grouped} ORDER BY count(*) DESC, ${grouped} LIMIT ${SEARCH_LIMITS.buckets}`;
}

/** Long values are grouped by their key. This finds them whole. */
async function longValues(run: Run, field: TagField, groups: Group[]): Promise<Map<string, string>> {
  const keys = groups.flatMap(({ path }) => path.slice(-1)).filter((key) => prefixOf(key) !== key);
  if (keys.length === 0 || isNumeric(field.kind)) return new Map();
  const rows = await run<{ exact: string; long_value: string }>(
    (sql) => `SELECT DISTINCT ON (exact) exact, long_value FROM tag_values v
      WHERE ${ofTag(sql, 'v', field)} AND sort_text IS NOT NULL AND exact = ANY(${sql.bind(keys)})`,
  );
  return new Map(rows.map((row) => [row.exact, row.long_value]));
}
