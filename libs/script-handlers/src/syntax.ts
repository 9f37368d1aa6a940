import { parse, type Options, type Position, type Program } from 'acorn';

/** Lines and columns count from 1. */
export interface SyntaxFault {
  line: number;
  column: number;
  message: string;
}

// The newest edition that every supported Node runs.
const EDITION: Options = { ecmaVersion: 2024, sourceType: 'script' };

export function withoutHashbang(source: string): string {
  return source.replace(/^(\ufeff?)#!/, '$1//');
}

export function parseScript(source: string): Program {
  return parse(withoutHashbang(source), {
    ...EDITION,
    allowReturnOutsideFunction: true,
    allowAwaitOutsideFunction: true,
    locations: true,
  });
}

export function checkSyntax(source: string): SyntaxFault | undefined {
  // Alone, so that its braces are known to balance; then as what it runs as, the body of an async function.
  return (
    faultOf(() => parseScript(source), 0) ??
    faultOf(() => parse(`(async function () {\n${withoutHashbang(source)}\n})`, EDITION), 1)
  );
}

function faultOf(attempt: () => unknown, linesAdded: number): SyntaxFault | undefined {
  try {
    attempt();
    return undefined;
  } catch (error) {
    const { loc, message } = error as Error & { loc?: Position };
    return {
      line: loc ? loc.line - linesAdded : 1,
      column: loc ? loc.column + 1 : 1,
      message: message.includes("'sourceType: module'")
        ? 'A script is not a module: remove its import and export statements'
        : message.replace(/ \(\d+:\d+\)$/, ''),
    };
  }
}
