import { invalid, isStorable, quote } from '#domain';
import type { SearchQuery, Sort } from './query.js';
import type { Position } from './sql/pages.js';
import { isOptional } from './sql/tests.js';
import { isNumeric } from './values.js';

const BIGINT = /^-?\d{1,18}$/;
const NUMERIC = /^-?\d{1,200}(\.\d{1,200})?$/;

function orderName({ order }: SearchQuery): string {
  return order.map(({ field, ascending }) => `${ascending ? '+' : '-'}${field.name}`).join('');
}

export function encodeCursor(query: SearchQuery, position: Position): string {
  return Buffer.from(JSON.stringify([orderName(query), ...position])).toString('base64url');
}

/** A cursor is not signed: a made-up one only moves within what its caller may read. */
export function decodeCursor(query: SearchQuery, cursor: string): Position {
  const [name, ...position] = itemsOf(cursor);
  const fits =
    position.length === query.order.length + 1 &&
    position.every((value, at) => suits(query.order[at], value));
  if (name === orderName(query) && fits) return position as Position;
  const reason = `The cursor ${quote(cursor)} does not belong to this search. Send the one from the previous page, with the same sort.`;
  throw invalid('F00000', reason, { field: 'cursor' });
}

function itemsOf(cursor: string): unknown[] {
  try {
    const items: unknown = JSON.parse(Buffer.from(cursor, 'base64url').toString());
    return Array.isArray(items) ? items : [];
  } catch {
    return [];
  }
}

/** Without a sort, the value is the component's key. */
function suits(sort: Sort | undefined, value: unknown): boolean {
  const field = sort?.field;
  if (value === null) return field !== undefined && (field.source === 'tag' || isOptional(field));
  if (typeof value !== 'string') return false;
  if (field && !isNumeric(field.kind)) return isStorable(value);
  return (field?.source === 'tag' ? NUMERIC : BIGINT).test(value);
}
