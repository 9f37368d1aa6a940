import { fold } from '#domain';
import type { Bind } from './statement.js';

const LAST_CASED_LETTER = 0x1e943;
let foldings: [string, string][] | undefined;

/** The letters beyond ASCII that folding changes, though they do not decompose. */
function letterFoldings(): [string, string][] {
  const found: [string, string][] = [];
  for (let code = 0x80; code <= LAST_CASED_LETTER; code++) {
    const letter = String.fromCodePoint(code);
    if (!/\p{Cased_Letter}/u.test(letter) || letter.normalize('NFKD') !== letter) continue;
    if (fold(letter) !== letter) found.push([letter, fold(letter)]);
  }
  return found;
}

/** `fold` in SQL, for the columns that have no folded copy. In the collation "C", lower() knows only ASCII. */
export function foldSql(column: string, bind: Bind): string {
  foldings ??= letterFoldings();
  const isSingle = ([, folded]: [string, string]): boolean => Array.from(folded).length === 1;
  const singles = foldings.filter(isSingle);
  const [from, to] = [0, 1].map((side) => bind(singles.map((pair) => pair[side]).join('')));
  const bare = `regexp_replace(lower(normalize(${column}, NFKD)), ${bind('[\u0300-\u036f]')}, '', 'g')`;
  const folded = foldings
    .filter((pair) => !isSingle(pair))
    .reduce(
      (text, [letter, letters]) => `replace(${text}, ${bind(letter)}, ${bind(letters)})`,
      `translate(${bare}, ${from}, ${to})`,
    );
  return `CASE WHEN octet_length(${column}) = length(${column}) THEN lower(${column}) ELSE normalize(${folded}, NFC) END`;
}
