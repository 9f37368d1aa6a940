import { setImmediate } from 'node:timers/promises';
import { SEARCH_LIMITS } from './limits.js';
import type { Execute } from './sql/statement.js';
import { spaced, wordsOf } from './words.js';

const SLICE_LENGTH = 100_000;

/** Replaces the text of one file behind the `content` criterion. Text without words removes it. */
export async function indexText(
  execute: Execute,
  scope: string,
  componentKey: string,
  fileId: string,
  text: string,
): Promise<void> {
  const terms = new Set<string>();
  const passages: string[] = [];
  for (const slice of slicesOf(text.slice(0, SEARCH_LIMITS.indexedTextLength))) {
    const found = wordsOf(slice);
    for (const term of found.terms) terms.add(term);
    if (found.words.length > 0) passages.push(found.words.join(' '));
    // A long text must not hold up the requests that share this thread.
    await setImmediate();
  }

  const file = [scope, componentKey, fileId];
  if (terms.size === 0) {
    await execute('DELETE FROM document_text WHERE scope = $1 AND component = $2 AND file_id = $3', file);
    return;
  }
  await execute(
    `INSERT INTO document_text (scope, component, file_id, terms, words)
     VALUES ($1, $2, $3, string_to_array($4, ' '), $5)
     ON CONFLICT (scope, component, file_id) DO UPDATE SET terms = excluded.terms, words = excluded.words`,
    [...file, [...terms].join(' '), spaced(passages)],
  );
}

/** Cuts only at spaces and punctuation, where no word or pair of characters is split. */
function* slicesOf(text: string): Generator<string> {
  const boundary = /[ \t\r\n,.;。、，]/g;
  for (let from = 0; from < text.length;) {
    boundary.lastIndex = from + SLICE_LENGTH;
    const to = boundary.exec(text)?.index ?? text.length;
    yield text.slice(from, to);
    from = to;
  }
}
