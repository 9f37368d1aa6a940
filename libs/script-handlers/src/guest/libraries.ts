import { LOAD_FUNCTION } from '../wire.js';
import { logWithoutLines } from './logging.js';

type Require = (specifier: string) => unknown;

/** The script comes first, and has no body. */
interface TableEntry {
  imports: [specifier: string, number: number][];
  body?: (module: { exports: unknown }, exports: unknown, require: Require, load: Require) => void;
}

/** What a script imports with. Each library is evaluated at most once in a run, and afresh in the next. */
export function link(table: TableEntry[]): Record<string, Require> {
  logWithoutLines();
  const modules = new Map<number, { exports: unknown }>();

  function requireFor(importer: number): Require {
    return (specifier) => {
      const number = table[importer]?.imports.find(([name]) => name === specifier)?.[1];
      if (number === undefined) throw new Error(`There is no library "${specifier}".`);
      let module = modules.get(number);
      if (module) return module.exports;
      modules.set(number, (module = { exports: {} }));
      try {
        table[number]?.body?.call(
          module.exports,
          module,
          module.exports,
          requireFor(number),
          loadFor(number),
        );
      } catch (error) {
        modules.delete(number);
        throw error;
      }
      return module.exports;
    };
  }

  function loadFor(importer: number): Require {
    return (specifier) => Promise.resolve().then(() => namespaceOf(requireFor(importer)(specifier)));
  }

  return { require: requireFor(0), [LOAD_FUNCTION]: loadFor(0) };
}

function namespaceOf(exports: unknown): unknown {
  const object = Object(exports) as { __esModule?: boolean };
  return object.__esModule ? exports : { ...object, default: exports };
}
