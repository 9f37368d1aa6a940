import { parseScript, withoutHashbang } from '../syntax.js';
import { outline } from './outline.js';

export interface PreparedScript {
  /** Evaluates to a ScriptFactory. The script's own text starts on its second line, unchanged. */
  code: string;
  /** It extends a built-in or a runtime class, so it needs a realm of its own that is not frozen. */
  altersRuntime: boolean;
}

/**
 * Makes a script the body of an async function that behaves as a global script would: `let request`
 * hides the global, while `var util`, being a parameter, starts with the global's value.
 */
export function prepareScript(source: string, globalNames: ReadonlySet<string>): PreparedScript {
  const { strict, variables, lexical, functions, assigned, altered, throws } = outline(parseScript(source));
  // The runtime's globals are read-only, so a script that assigns to one gets a variable of its own.
  const reassigned = [...assigned].filter((name) => globalNames.has(name));
  const parameters = [...new Set([...variables, ...reassigned])].filter((name) => !lexical.has(name));
  const readers = [...new Set([...parameters, ...lexical, ...functions])].map(
    (name) => `${name}: () => ${name}`,
  );
  const head = [
    `() => ({ parameters: ${JSON.stringify(parameters)}, throws: ${asOneLine(throws)},`,
    `body: async function (${['$sepal$expose', ...parameters].join(', ')}) {`,
    strict ? '"use strict";' : '',
    `$sepal$expose({ ${readers.join(', ')} });`,
  ];
  return {
    code: `${head.join(' ')}\n${withoutHashbang(source)}\n} })`,
    altersRuntime: [...altered].some((name) => globalNames.has(name)),
  };
}

function asOneLine(value: unknown): string {
  return JSON.stringify(value).replaceAll('\u2028', '\\u2028').replaceAll('\u2029', '\\u2029');
}
