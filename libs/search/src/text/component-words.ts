import { valueKindOf, type Component, type Model } from '#domain';
import { SEARCH_LIMITS } from '../limits.js';
import { lexemesOf, stemmerOf } from './stems.js';
import { tokensOf } from './words.js';

/** Keeps the vector under Postgres's limit of 1 MB, whatever the script. */
const MOST_CHARACTERS = 300_000;

export function isTextTag(model: Model, tag: string): boolean {
  return valueKindOf(model.tagClasses.get(tag)?.type ?? 'STRING') === 'text';
}

/**
 * The words of a component's name and text tags, spelt as a tsvector. The name is the first line, and each tag of
 * `tags` is another, so that a search can leave out those that its caller may not read.
 */
export function componentWords({ name, tags }: Component, model: Model): string {
  const stemmer = stemmerOf(model.languages);
  let [position, size] = [0, 0];
  const lineOf = (texts: readonly string[]): string => {
    const entries: string[] = [];
    for (const text of texts) {
      for (const token of tokensOf(text)) {
        if (++position > SEARCH_LIMITS.componentWords || size > MOST_CHARACTERS) return entries.join(' ');
        for (const reading of [token, ...(token.also ?? [])]) {
          for (const lexeme of lexemesOf(reading, stemmer)) {
            entries.push(`${lexeme}:${position}`);
            size += lexeme.length + 3;
          }
        }
      }
      // No phrase runs from one value into the next.
      position++;
    }
    return entries.join(' ');
  };
  const lines = [lineOf([name]), ...tags.map((tag) => (isTextTag(model, tag.name) ? lineOf(tag.value) : ''))];
  return lines.join('\n').trimEnd();
}
