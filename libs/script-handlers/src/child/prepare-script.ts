import { parseScript, withoutHashbang } from '../syntax.js';
import { LIBRARIES_MARK, LOAD_FUNCTION } from '../wire.js';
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
export function prepareScript(linked: string, globalNames: ReadonlySet<string>): PreparedScript {
  const [source = '', table] = linked.split(LIBRARIES_MARK);
  const { strict, variables, lexical, functions, assigned, altered, throws } = outline(parseScript(source));
  const libraries =
    table === undefined ? undefined : outline(parseScript(source.replaceAll(/[^\n]/g, '') + table));
  // The runtime's globals are read-only, so a script that assigns to one gets a variable of its own.
  const reassigned = [...assigned].filter((name) => globalNames.has(name));
  const parameters = [...new Set([...variables, ...reassigned])].filter((name) => !lexical.has(name));
  const readers = [...new Set([...parameters, ...lexical, ...functions])].map(
    (name) => `${name}: () => ${name}`,
  );
  const head = [
    `($sepal$link) => { const $sepal$script = { parameters: ${JSON.stringify(parameters)},`,
    `throws: ${asOneLine([...throws, ...(libraries?.throws ?? [])])},`,
    `body: async function (${['$sepal$expose', ...parameters].join(', ')}) {`,
    strict ? '"use strict";' : '',
    `$sepal$expose({ ${readers.join(', ')} });`,
  ];
  // Outside the script's function, so that libraries do not see its names.
  const tail =
    table === undefined ? '\n} };' : `} }; const { require, ${LOAD_FUNCTION} } = $sepal$link(${table});`;
  return {
    code: `${head.join(' ')}\n${withoutHashbang(source)}${tail} return $sepal$script; }`,
    altersRuntime: [...altered, ...(libraries?.altered ?? [])].some((name) => globalNames.has(name)),
  };
}

function asOneLine(value: unknown): string {
  return JSON.stringify(value).replaceAll('\u2028', '\\u2028').replaceAll('\u2029', '\\u2029');
}
