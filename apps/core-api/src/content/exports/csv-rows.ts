import { stringify } from 'csv-stringify/sync';
import { isDecimal, parseDate, tagValues, VALUE_SEPARATOR, type Model } from '#domain';
import type { SearchQuery, SearchRow } from '#search';
import type { WalkPage } from '../search/searches.js';

const LEFT_OUT = ['id', 'context', 'acl', 'status'];
/** What a spreadsheet would run. Leading apostrophes are guarded too, so that a reader can always remove one. */
const FORMULA = /^'*\s*[=+\-@＝＋－＠]/;
/** Where decimals follow a comma, 1.234 is read as 1234, and 1.2340 is not. */
const LIKE_THOUSANDS = /^[+-]?[1-9]\d{0,2}\.\d{3}$/;

export interface CsvOptions {
  /** With it, headers are the tags' display names in that language. */
  locale?: string;
  valueSeparator: string;
}

export interface Column {
  name: string;
  /** Absent for a field that a handler added. */
  field?: SearchQuery['select'][number];
}

/** The selected fields, then those that handlers added to the first page. The id comes before them all. */
export function columnsOf({ query, rows }: WalkPage): Column[] {
  const answered = rows.flatMap(({ fields }) => fields.map(({ name }) => name));
  return [...new Set([...query.select.map(({ name }) => name), ...answered])]
    .filter((name) => !LEFT_OUT.includes(name))
    .map((name) => ({ name, field: query.select.find((field) => field.name === name) }));
}

const asText = (text: string): string => (FORMULA.test(text) ? `'${text}` : text);

function linesOf(records: string[][]): string {
  // Commas and tabs are quoted too, for the spreadsheets that split on them.
  return stringify(records, { delimiter: ';', record_delimiter: 'windows', quoted_match: /[,\t\r\n]|^ | $/ });
}

export function headerLine(model: Model, columns: readonly Column[], { locale }: CsvOptions): string {
  const language = locale?.split(/[-_]/)[0]?.toUpperCase();
  const labelOf = ({ name, field }: Column): string | undefined =>
    language && field?.source === 'tag'
      ? model.tagClasses.get(name)?.displayNames?.find((label) => label.language?.toUpperCase() === language)
          ?.value
      : undefined;
  return linesOf([['id', ...columns.map((column) => asText(labelOf(column) ?? column.name))]]);
}

function written(value: string, kind?: string): string {
  if (kind === 'number') return LIKE_THOUSANDS.test(value) ? `${value}0` : value;
  const time = kind === 'date' ? parseDate(value) : undefined;
  return time === undefined ? value : new Date(time).toISOString();
}

function cellOf({ name, field }: Column, row: SearchRow, page: WalkPage, options: CsvOptions): string {
  const joined = row.fields.find((candidate) => candidate.name === name)?.value;
  if (joined === undefined) return '';

  // A value may itself hold the separator of rows. Unless a handler has changed them, the stored values tell.
  const stored = tagValues(page.components.get(row.id) ?? { tags: [] }, name);
  const edited = field?.source === 'tag' && field.multivalued ? joined.split(VALUE_SEPARATOR) : [joined];
  const values = stored.join(VALUE_SEPARATOR) === joined ? stored : edited;

  const cell = values.map((value) => written(value, field?.kind)).join(options.valueSeparator);
  return field?.kind === 'number' && isDecimal(cell) ? cell : asText(cell);
}

export function pageLines(columns: readonly Column[], page: WalkPage, options: CsvOptions): string {
  return linesOf(
    page.rows.map((row) => [asText(row.id), ...columns.map((column) => cellOf(column, row, page, options))]),
  );
}
