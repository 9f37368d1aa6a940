import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { useSandbox, type Options } from '../../test/harness.js';
import { linkScript, ModuleFiles, ScriptFault, scriptOfFunction } from '../index.js';

const sandbox = useSandbox();

/** Libraries by id: `<module>/<path>`. */
function link(source: string, files: Record<string, string> = {}, module = 'app') {
  const libraries = Object.entries(files).map(([id, text]) => {
    const [owner, ...path] = id.split('/');
    return { id, module: owner!, path: path.join('/'), source: text };
  });
  return linkScript(source, new ModuleFiles(libraries), module);
}

async function run(source: string, files?: Record<string, string>, options?: Options) {
  const linked = link(source, files);
  const { logs, error, ...rest } = await sandbox.run(linked.source, options);
  return { ...rest, printed: logs.map(({ message }) => message), error: error && linked.locate(error) };
}

async function printed(source: string, files?: Record<string, string>, options?: Options) {
  const result = await run(source, files, options);
  expect(result.error).toBeUndefined();
  return result.printed.join('|');
}

function faultOf(source: string, files?: Record<string, string>) {
  try {
    link(source, files);
  } catch (error) {
    if (error instanceof ScriptFault) return `${error.library ?? ''}:${error.place.line} ${error.message}`;
    throw error;
  }
  return 'none';
}

const MONEY = {
  'app/util/money.ts': 'export const double = (n: number): number => n * 2;\nexport default 7;',
};

describe('a script', () => {
  it.each([
    `var a = 1; return;`,
    `function main() { print('not called'); }`,
    `(function () { print(1); })();`,
    `// import x from 'y'\nprint("import('z')");`,
  ])('that is plain stays as it is: %s', (source) => {
    expect(link(source).source).toBe(source);
  });

  it.each([
    `() => print(event.name)`,
    `// Says it.\nasync (e) => { await null; print(e.name); };`,
    `function (e) { print(e.name); }`,
    `\ufeffasync function () {\r\n print(event.name); }\r\n`,
    `(function named(e) { print(e.name); })`,
    `export default function named(e: ScriptEvent): void { print(e.name); }`,
    `export const field = 'name';\nexport default (e) => print(e[field]);\nexport {};`,
    `import { double } from 'util/money' // why\nimport type { T } from 'nowhere';\nfunction (e) { print(e.name); }`,
  ])('that is a function is called: %s', async (source) => {
    expect(await printed(source, MONEY)).toBe('Invoice.CREATE');
  });

  it.each([`print(this.name)`, `() => print(this.name)`, `function () { print(this.name as string); }`])(
    'of a class has the target as this: %s',
    async (source) => {
      expect(await printed(source, {}, { event: { name: 'E', onTarget: true } })).toBe('Invoice 1');
    },
  );

  it('may be TypeScript that imports, awaits and returns at its top level', async () => {
    const source = `import seven, {
        double, // it's doubled
      } from 'util/money';
      import * as money from "./util/money.js"
      enum Size { Small, Large }
      interface Row { n: number }
      const row: Row = { n: await Promise.resolve(double(seven)) };
      print(row.n, Size[1], money.double(1), (await import('util/money')).default);
      if (row.n) return;
      print('unreached');`;
    expect(await printed(source, MONEY)).toBe('14 Large 2 7');
  });

  it('keeps its top-level functions and variables when it imports', async () => {
    const source = `import { double } from 'util/money';\nfunction step(): boolean { total = double(total); return true; }`;
    expect(await run(source, MONEY, { call: 'step', variables: { total: 4 } })).toMatchObject({
      returned: { value: true },
      variables: { total: 8 },
    });
  });
});

describe('libraries', () => {
  it('are searched by module, then by ending', async () => {
    const order = ['app/x.mjs', 'app/x-min.mjs', 'app/x.js', 'app/x-min.js', 'app/x.ts', 'a/x.ts', 'b/x.mjs'];
    for (const [at, id] of order.entries()) {
      const files = order.slice(at).map((one) => [one, `export default '${one}'`]);
      expect(await printed(`import x from 'x'; print(x)`, Object.fromEntries(files.reverse()))).toBe(id);
    }
  });

  it('import each other, in cycles too, with their own module first', async () => {
    const files = {
      'app/name.js': `export const name = 'app';`,
      'base/name.js': `export const name = 'base';`,
      'base/a/even.js': `import { odd } from './odd'; export * from '../name'; export const even = (n) => !n || odd(n - 1);`,
      'base/a/odd.js': `import { even } from 'a/even'; export const odd = (n) => !!n && even(n - 1);`,
      'base/rates.json': `\ufeff{"vat": 20}`,
    };
    const source = `import { even, name } from 'a/even'; import rates from 'rates.json' with { type: 'json' }; print(even(4), name, rates.vat)`;
    expect(await printed(source, files)).toBe('true base 20');
  });

  it('may be a minified UMD bundle', async () => {
    const files = {
      'app/util/dayjs-min.js': readFileSync(createRequire(import.meta.url).resolve('dayjs'), 'utf8'),
    };
    const source = `import dayjs, { isDayjs } from 'util/dayjs';
      print(dayjs('2026-01-31').add(1, 'month').format('DD/MM'), isDayjs(1), (await import('util/dayjs')).default === dayjs);`;
    expect(await printed(source, files)).toBe('28/02 false true');
  });

  it("start afresh in each run, and do not see the script's names", async () => {
    const files = {
      'app/count.js': `export let n = 0; export const next = () => (n++, typeof util.update);`,
    };
    const source = `import { n, next } from 'count'; const util = {}; print(next(), n);`;
    expect([await printed(source, files), await printed(source, files)]).toEqual([
      'function 1',
      'function 1',
    ]);
  });

  it('cannot require what is no library', async () => {
    const files = { 'app/peek.js': `module.exports = () => require('node:fs');` };
    const { error } = await run(`import peek from 'peek';\npeek();`, files);
    expect(error).toMatchObject({
      line: 2,
      library: 'app/peek.js:1',
      message: expect.stringContaining('no library'),
    });
  });
});

describe('faults', () => {
  it.each([
    [
      `\nimport { double } from 'util/mony';`,
      ':2 There is no library "util/mony". Did you mean "util/money"?',
    ],
    [
      `import { doubel } from 'util/money'; doubel(1);`,
      ':1 "app/util/money.ts" does not export "doubel". Did you',
    ],
    [`import 'node:fs';`, ':1 There is no library "node:fs"'],
    [`import '../../package.json';`, ':1 There is no library'],
    [`\n\nimport('util/' + name);`, ":3 import() needs the library's name"],
    [`print(1);\nimport x from 'util/money';`, ':2 Imports come first'],
    [`const a: number = 1;\nconst b = ;\nprint(a);`, ':2 Unexpected'],
    [`const a: number = 1;\n}\nprint(a);\n\n`, ':2 Unexpected'],
    [`print(1);\n}; function other() {`, ':2 Unexpected'],
    [`const a: number = 1;\n\n/(/.test(a);`, ':3 Invalid regular expression'],
    [`import 'broken';`, 'app/broken.ts:2 Unexpected'],
  ])('are found before it runs: %s', (source, fault) => {
    expect(faultOf(source, { ...MONEY, 'app/broken.ts': '\nlet a = ;' })).toContain(fault);
  });

  it("are at the author's lines, whatever stands before them", async () => {
    const filler = fc.array(fc.constantFrom('', '// é', '/* a */', '{ type T = 1 }', 'print(`\\n`);'), {
      maxLength: 6,
    });
    const fault = fc.constantFrom(`throw new Error('x');`, `(null as any).x;`, `util.update(1);`);
    await fc.assert(
      fc.asyncProperty(filler, filler, fault, fc.constantFrom('\n', '\r\n'), async (a, b, statement, eol) => {
        const files = { 'app/lib.ts': [...b, 'export function fail(): void {', statement, '}'].join(eol) };
        const source = [`import { fail } from 'lib';`, ...a, 'async () => {', 'fail();', '}'].join(eol);
        expect((await run(source, files)).error).toMatchObject({
          line: a.length + 3,
          library: `app/lib.ts:${b.length + 2}`,
        });
      }),
      { seed: 7, numRuns: 15 },
    );
  });

  it.each([
    [`type A = 1;\n\nthrow 'text';`, 3],
    [`() => {\n  import('util/money').then((money) => {\n    money.absent();\n  });\n}`, 3],
  ])('that have no stack, or that nothing awaits, have a line too: %s', async (source, line) => {
    expect((await run(source, MONEY)).error).toMatchObject({ line });
  });
});

describe('a stored function', () => {
  it.each([
    `({ a, b: [c = 1], ...d }) => { for (const e of a) try { f(); } catch (g) { print(c, d, e, g); } function f() {} }`,
    `async function self() { class A { x = 1; y() { return { z: this.x, arguments }; } } l: for (;;) break l; return [self, A]; }`,
    `() => typeof maybe === 'undefined' || maybe`,
  ])('may use what it declares, and globals: %s', (text) => {
    expect(scriptOfFunction(text, ['print'])).toContain(text);
  });

  it.each([
    [`() => print(limit)`, '"limit" from the script around it'],
    [`() => print({ limit })`, '"limit"'],
    [`() => count++`, '"count"'],
    [`() => { seen.last = 1; }`, '"seen"'],
    [`() => (0, import_money.double)(1)`, 'Call import() inside it'],
    [`function () { [native code] }`, 'bound function'],
  ])('is refused: %s', (text, reason) => {
    expect(() => scriptOfFunction(text, ['print'])).toThrow(reason);
  });
});
