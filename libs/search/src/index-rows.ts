import {
  compareDecimals,
  fold,
  normalize,
  parseDate,
  valueKindOf,
  type Component,
  type Model,
  type ValueKind,
} from '#domain';
import { comparable, compareText, exactKey, isNumeric, prefixOf } from './values.js';

interface ValueColumns {
  place: number;
  highest: boolean;
  exact: string;
  long_value?: string;
  folded?: string;
  sort_text?: string;
  number?: string;
}

/** The rows of `tag_values` for a component, without `scope` and `component`. Absent keys are nulls. */
export function indexRows(component: Component, model: Model): object[] {
  const { category, data } = component;
  const copied = {
    created_at: parseDate(data.creationDate),
    category,
    class_id: data.classId,
    acl: data.ACL,
    binned: data.status === 'DELETED',
  };
  return component.tags.flatMap(({ name, value }) => {
    const kind = valueKindOf(model.tagClasses.get(name)?.type ?? 'STRING');
    const texts = [...new Set(value.map(normalize))].filter((text) => text !== '');
    const rows = isNumeric(kind) ? numberRows(kind, texts) : textRows(texts);
    // Not a spread first: V8 would make a new hidden class for each row.
    return rows.map((row) => ({ tag: name, ...copied, ...row }));
  });
}

function exactColumns(text: string): Pick<ValueColumns, 'exact' | 'long_value'> {
  const exact = exactKey(text);
  return exact === text ? { exact } : { exact, long_value: text };
}

function textRows(texts: string[]): ValueColumns[] {
  return texts
    .map((text) => ({ text, folded: fold(text) }))
    .sort((a, b) => compareText(a.folded, b.folded))
    .map(({ text, folded }, place) => ({
      place,
      highest: place === texts.length - 1,
      ...exactColumns(text),
      folded,
      sort_text: prefixOf(folded),
    }));
}

/** A second spelling of a number, or what is no number, keeps a bare row for the conditions of ACLs. */
function numberRows(kind: ValueKind, texts: string[]): ValueColumns[] {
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
      place,
      highest: place === numbers.length - 1,
      ...exactColumns(text),
      number,
    })),
    ...texts
      .filter((text) => !counted.has(text))
      .map((text) => ({ place: -1, highest: false, ...exactColumns(text) })),
  ];
}
