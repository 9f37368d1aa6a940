import type { FieldTest } from '../filter.js';
import { OVERFLOW } from '../text/index-text.js';
import { termOf, termsOf, type Term } from '../text/terms.js';
import { and, type Bind } from './statement.js';

// Lexemes are letters and digits, with a "." or a "~": nothing that a tsquery gives a meaning to.
const lexeme = (word: string, isPrefix = false): string => `'${word}'${isPrefix ? ':*' : ''}`;
const joinAll = (parts: string[], operator: string): string => `(${parts.join(` ${operator} `)})`;

function variantsOf({ variants, prefix }: Term): string[] {
  return variants.map((variant) => lexeme(variant, prefix));
}

/** With `&`, the words may stand anywhere. */
export function tsqueryOf(term: Term, between: '&' | '<->', pairs: string[] = []): string {
  const words = term.words.map((word, at) => lexeme(word, term.prefix && at === term.words.length - 1));
  const all = [...words, ...pairs.map((pair) => lexeme(pair))];
  return joinAll([joinAll(between === '&' ? [...new Set(all)] : all, between), ...variantsOf(term)], '|');
}

/** The term as it stands in `document_text.words`. */
export function spacedOf({ words, prefix }: Term): string {
  return ` ${words.join(' ')}${prefix ? '' : ' '}`;
}

/** Whether a row of `document_text` has all the terms, or any. Its vector has too few positions to prove a phrase. */
export function fileHasSql(bind: Bind, alias: string, terms: Term[], wanted: 'all' | 'any'): string {
  if (terms.length === 0) return 'false';
  const has = (query: string): string => `${alias}.terms @@ ${bind(query)}::tsquery`;
  const queryOf = (term: Term): string => tsqueryOf(term, '&', term.pairs);
  const isPhrase = ({ words, pairs }: Term): boolean => words.length > (pairs.length > 0 ? 2 : 1);
  const proofs = terms.map((term) => {
    const spelt = `${alias}.words LIKE ${bind(`%${spacedOf(term)}%`)}`;
    if (!isPhrase(term)) return `(${has(queryOf(term))} OR ${alias}.overflows AND ${spelt})`;
    return term.variants.length > 0 ? `(${spelt} OR ${has(variantsOf(term).join(' | '))})` : spelt;
  });
  const proof = joinAll(proofs, wanted === 'all' ? 'AND' : 'OR');
  return and([
    has(`${joinAll(terms.map(queryOf), wanted === 'all' ? '&' : '|')} | ${lexeme(OVERFLOW)}`),
    terms.some(isPhrase) ? proof : `(NOT ${alias}.overflows OR ${proof})`,
  ]);
}

/** Whether one row of `document_text` passes. */
export function textTestSql(bind: Bind, alias: string, { test, values, terms }: FieldTest): string {
  if (test === 'present') return 'true';
  if (terms) return fileHasSql(bind, alias, terms, 'any');
  const alternatives = values.map((value) => {
    const all =
      test === 'contains' ? termsOf(value) : [termOf(value, { prefix: test === 'startsWith' }) ?? []].flat();
    return fileHasSql(bind, alias, all, 'all');
  });
  return joinAll(alternatives, 'OR');
}

/** A component's words, without those of the tags that its class hides from the caller. */
export function readableWordsSql(bind: Bind, alias: string, hidden: ReadonlyMap<string, string[]>): string {
  if (hidden.size === 0) return `${alias}.words`;
  const byClass = new Map<string, string[]>();
  for (const [tag, classIds] of hidden)
    for (const id of classIds) byClass.set(id, [...(byClass.get(id) ?? []), tag]);
  const tags = `(${bind(JSON.stringify(Object.fromEntries(byClass)))}::jsonb -> ${alias}.class_id)`;
  return `CASE WHEN ${tags} IS NULL THEN ${alias}.words ELSE array_to_string(ARRAY(
      SELECT line FROM unnest(string_to_array(${alias}.words, E'\\n')) WITH ORDINALITY AS lines (line, place)
      WHERE place = 1 OR NOT ${tags} ? (${alias}.body -> 'tags' -> (place::int - 2) ->> 'name') ORDER BY place
    ), E'\\n') END`;
}

/** Whether the name or the text tags in a row of `components` have one of the terms. */
export function wordsTestSql(
  bind: Bind,
  alias: string,
  terms: Term[],
  hidden: ReadonlyMap<string, string[]> = new Map(),
): string {
  const query = `${bind(terms.map((term) => tsqueryOf(term, '<->')).join(' | '))}::tsquery`;
  const readable =
    hidden.size > 0 ? `(${readableWordsSql(bind, alias, hidden)})::tsvector @@ ${query}` : 'true';
  return and([`${alias}.words::tsvector @@ ${query}`, readable]);
}
