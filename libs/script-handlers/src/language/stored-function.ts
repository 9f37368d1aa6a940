import type { AnyNode } from 'acorn';
import { ancestor } from 'acorn-walk';
import { invalid, quote } from '#domain';
import { namesIn } from '../child/outline.js';
import { checkSyntax, parseScript } from '../syntax.js';
import { LOAD_FUNCTION } from '../wire.js';
import { IMPORT_VARIABLE } from './unit.js';

/**
 * A script made of a function's text. Only the text is kept, so a function that uses the variables
 * around it is refused. `globals` are the names that every run has.
 */
export function scriptOfFunction(text: string, globals: readonly string[]): string {
  const authored = text.replaceAll(`${LOAD_FUNCTION}(`, 'import(');
  if (checkSyntax(`(${authored}\n)`)) {
    const reason =
      'A handler must be an arrow function or a function expression, not a method or a bound function.';
    throw invalid('F00000', reason);
  }
  const source = /^(async\s+)?function\b/.test(authored) ? `(${authored})` : authored;
  const outside = freeNames(source).find((name) => !globals.includes(name));
  if (outside === undefined) return source;
  const [what, remedy] = IMPORT_VARIABLE.test(outside)
    ? ['an import of the script around it', 'Call import() inside it.']
    : [`${quote(outside)} from the script around it`, "Declare it inside, or pass it in the event's params."];
  throw invalid('F00000', `The handler uses ${what}, which will be gone when it runs. ${remedy}`);
}

/** The names that are read and nowhere declared. Scopes are not told apart, so no sound function is refused. */
function freeNames(source: string): string[] {
  const declared = new Set(['arguments']);
  const read = new Set<string>();
  const declare = (pattern: AnyNode): void => {
    for (const name of namesIn(pattern as never)) declared.add(name);
  };
  ancestor(parseScript(source), {
    // acorn-walk takes every name that is declared or assigned to for a pattern.
    Pattern: declare,
    Identifier({ name }, _state, ancestors) {
      const parent = ancestors.at(-2);
      if (parent?.type === 'UnaryExpression' && parent.operator === 'typeof') declared.add(name);
      else read.add(name);
    },
  });
  return [...read].filter((name) => !declared.has(name));
}
