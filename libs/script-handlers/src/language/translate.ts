// esbuild's transform takes one text and has no file system, so no import can reach the server's files.
import { LEAST_UPPER_BOUND, originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import { transformSync, type Loader, type Message } from 'esbuild';
import { ScriptFault } from './fault.js';

/** Lines and columns count from 1. */
export interface Place {
  line: number;
  column: number;
}

export interface Translation {
  /** CommonJS, without types. */
  code: string;
  /** Where the author wrote what stands at a place of the code. Nothing for esbuild's own helpers. */
  originOf: (place: Place) => Place | undefined;
}

export function translate(source: string, loader: Loader): Translation {
  try {
    const { code, map } = transformSync(source, {
      loader,
      format: 'cjs',
      target: 'node20',
      charset: 'utf8',
      legalComments: 'none',
      logLevel: 'silent',
      sourcemap: true,
      sourcesContent: false,
      // An import counts even if nothing uses it.
      tsconfigRaw: { compilerOptions: { verbatimModuleSyntax: true } },
    });
    const trace = new TraceMap(map);
    return { code, originOf: (place) => originIn(trace, place) };
  } catch (error) {
    const [first] = (error as { errors?: Message[] }).errors ?? [];
    if (!first?.location) throw error;
    const { line, column, lineText } = first.location;
    // esbuild counts bytes.
    const characters = Buffer.from(lineText).subarray(0, column).toString().length;
    throw new ScriptFault('syntax', { line, column: characters + 1, message: first.text });
  }
}

function originIn(trace: TraceMap, { line, column }: Place): Place | undefined {
  const wanted = { line: Math.max(1, line), column: Math.max(0, column - 1) };
  let found = originalPositionFor(trace, wanted);
  if (found.line === null) found = originalPositionFor(trace, { ...wanted, bias: LEAST_UPPER_BOUND });
  return found.line === null ? undefined : { line: found.line, column: found.column + 1 };
}
