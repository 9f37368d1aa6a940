import { fold } from '#domain';
import type { Bind } from './statement.js';

const LAST_FOLDED = 0x1e94a;

let foldings: [string, string][] | undefined;

/** The characters beyond ASCII that folding changes or drops, though they do not decompose. */
function characterFoldings(): [string, string][] {
  const found: [string, string][] = [];
  for (let code = 0x80; code <= LAST_FOLDED; code++) {
    const character = String.fromCodePoint(code);
    if (/[\p{Cs}\p{Cn}\p{Co}\p{Ideographic}]/u.test(character)) continue;
    if (character.normalize('NFKD') === character && fold(character) !== character)
      found.push([character, fold(character)]);
  }
  // translate() drops the characters that come after the last replacement.
  return found.sort((a, b) => Number(a[1] === '') - Number(b[1] === ''));
}

/** `fold` in SQL, for the columns that have no folded copy. In the collation "C", lower() knows only ASCII. */
export function foldSql(column: string, bind: Bind): string {
  foldings ??= characterFoldings();
  const isSingle = ([, folded]: [string, string]): boolean => Array.from(folded).length <= 1;
  const singles = foldings.filter(isSingle);
  const [from, to] = [0, 1].map((side) => bind(singles.map((pair) => pair[side]).join('')));
  const lower = `lower(normalize(replace(${column}, '´', ${bind("'")}), NFKD))`;
  const folded = foldings
    .filter((pair) => !isSingle(pair))
    .reduce(
      (text, [letter, letters]) => `replace(${text}, ${bind(letter)}, ${bind(letters)})`,
      `translate(${lower}, ${from}, ${to})`,
    );
  return `CASE WHEN octet_length(${column}) = length(${column}) THEN lower(${column}) ELSE normalize(${folded}, NFC) END`;
}
