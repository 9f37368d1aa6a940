import {
  compareDecimals,
  fold,
  normalize,
  valueKindOf,
  type Component,
  type Model,
  type ValueKind,
} from '#domain';
import {
  comparable,
  compareText,
  exactKey,
  isLabel,
  isNumeric,
  prefixOf,
  siblingKey,
  spelled,
} from './values.js';

/** A row repeats at most so many values of other tags. Those that it lacks are looked up. */
const MOST_SIBLINGS = 6;

/** Text without case and accents. The second and third are absent when they would repeat the one before. */
interface FoldedColumns {
  sort_text: string;
  long_folded?: string;
  spelled?: string;
}

/** A row of `tag_values`, without the columns that it copies from its component. Absent keys are nulls. */
export interface TagRow extends Partial<FoldedColumns> {
  tag: string;
  place: number;
  highest: boolean;
  exact: string;
  long_value?: string;
  number?: string;
  siblings?: Record<string, string | number>;
}

export function foldedColumns(folded: string): FoldedColumns {
  const [prefix, ascii] = [prefixOf(folded), spelled(folded)];
  return {
    sort_text: prefix,
    long_folded: prefix === folded ? undefined : folded,
    spelled: ascii === folded ? undefined : ascii,
  };
}

export function indexRows({ tags }: Component, model: Model): TagRow[] {
  const siblings: { tag: string; entry: [string, string | number] }[] = [];
  const labels: TagRow[] = [];
  const all = tags.flatMap(({ name: tag, value }) => {
    const type = model.tagClasses.get(tag)?.type ?? 'STRING';
    const kind = valueKindOf(type);
    const texts = [...new Set(value.map(normalize))].filter((text) => text !== '');
    const rows = isNumeric(kind) ? numberRows(tag, kind, texts) : textRows(tag, texts);
    const own = isNumeric(kind) ? [] : rows.filter(({ exact }) => isLabel(type, exact));
    labels.push(...own);
    const single = rows.length === 1 ? (own[0]?.exact ?? exactNumber(rows[0]?.number)) : undefined;
    if (single !== undefined) siblings.push({ tag, entry: [siblingKey(tag, kind), single] });
    return rows;
  });
  for (const row of labels) {
    const others = siblings.filter(({ tag }) => tag !== row.tag).slice(0, MOST_SIBLINGS);
    if (others.length > 0) row.siblings = Object.fromEntries(others.map(({ entry }) => entry));
  }
  return all;
}

/** Undefined where JSON would round it. */
function exactNumber(decimal: string | undefined): number | undefined {
  const number = Number(decimal);
  return Number.isFinite(number) && compareDecimals(String(number), decimal ?? '') === 0 ? number : undefined;
}

function exactColumns(text: string): Pick<TagRow, 'exact' | 'long_value'> {
  const exact = exactKey(text);
  return exact === text ? { exact } : { exact, long_value: text };
}

function textRows(tag: string, texts: string[]): TagRow[] {
  return texts
    .map((text) => ({ text, folded: fold(text) }))
    .sort((a, b) => compareText(a.folded, b.folded))
    .map(({ text, folded }, place) => ({
      tag,
      place,
      highest: place === texts.length - 1,
      ...exactColumns(text),
      ...foldedColumns(folded),
    }));
}

/** A second spelling of a number, or what is no number, keeps a bare row for the conditions of ACLs. */
function numberRows(tag: string, kind: ValueKind, texts: string[]): TagRow[] {
  const numbers = texts
    .flatMap((text) => {
      const number = comparable(kind, text);
      return number === undefined ? [] : { text, number };
    })
    .sort((a, b) => compareDecimals(a.number, b.number))
    .filter(
      ({ number }, at, all) => at === 0 || compareDecimals(number, all[at - 1]?.number ?? number) !== 0,
    );
  const counted = new Set(numbers.map(({ text }) => text));
  return [
    ...numbers.map(({ text, number }, place) => ({
      tag,
      place,
      highest: place === numbers.length - 1,
      ...exactColumns(text),
      number,
    })),
    ...texts
      .filter((text) => !counted.has(text))
      .map((text) => ({ tag, place: -1, highest: false, ...exactColumns(text) })),
  ];
}
