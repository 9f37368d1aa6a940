import { describe, expect, it } from 'vitest';
import { useSandbox } from '../test/harness.js';
import { checkSyntax } from './index.js';

const { run } = useSandbox();

describe('scripts that are accepted, and run', () => {
  it.each([
    ['let over a global', `let request = 'ok'; const Id = 1; class Tag {} logger.info(request)`],
    [
      'var over a global',
      `var Id = Java.type('com.flower.docs.domain.common.Id'); logger.info(new Id('ok'))`,
    ],
    [
      'var from the global itself',
      `var util = util, component = component; logger.info(util.hasTag(component, 'Amount') && 'ok')`,
    ],
    ['a global that is assigned', `Date = 'o'; response = 'k'; logger.info(Date + response)`],
    ['a hoisted function over a global', `logger.info(context()); function context() { return 'ok'; }`],
    ['sloppy code', `with ({ a: 010 }) implicit = a === 8 && 'ok'; logger.info(this.implicit)`],
    [
      'strict code',
      `// Header\n'use strict'; var util = util; try { implicit = 1; } catch { logger.info('ok'); }`,
    ],
    ['top-level return', `logger.info('ok'); return; logger.info('no')`],
    ['top-level await', `logger.info(await Promise.resolve('ok'))`],
    ['a promise that is not awaited', `Promise.resolve('ok').then(logger.info)`],
    [
      'a BOM, a hashbang, CRLF and a last comment',
      `\ufeff#!/usr/bin/env node\r\nlogger.info('ok')\r\n// end`,
    ],
  ])('%s', async (_, source) => {
    expect(checkSyntax(source)).toBeUndefined();
    const { error, logs } = await run(source);
    expect({ error, logs }).toEqual({ logs: [{ level: 'INFO', message: 'ok' }] });
  });
});

describe('scripts that are refused', () => {
  it.each([
    ['var a;\nvar b = ;', 2, 9, 'Unexpected token'],
    ['let a;\nlet a;', 2, 5, 'already been declared'],
    ['} }); (function () { {', 1, 1, 'Unexpected token'],
    [`\nimport x from 'y';`, 2, 1, 'not a module'],
    ['var await = 1;', 1, 5, 'await'],
  ])('%j', async (source, line, column, message) => {
    expect(checkSyntax(source)).toEqual({ line, column, message: expect.stringContaining(message) });
    expect((await run(source)).error).toMatchObject({ kind: 'script', name: 'SyntaxError', line });
  });

  it('nesting without end', () => {
    expect(checkSyntax('('.repeat(200_000))).toBeDefined();
  });
});

describe("errors give the script's own line", () => {
  it.each([
    ['\r\n\r\nnull.x', 3, 'TypeError'],
    ['function f() {\n  missing();\n}\nf();', 2, 'missing is not defined'],
    ['await null;\ncomponent.getTags().get(9);', 2, 'IndexOutOfBoundsException: Index 9'],
    [`if (false) throw 'a';\nthrow 'b';`, 2, 'b'],
    [`\nthrow { why: 1 };`, 2, '{"why":1}'],
    ['\nfunction f() { f(); } f();', 2, 'Maximum call stack'],
    [`(async () => {\n  throw new Error('lost');\n})();`, 2, 'nothing caught it: lost'],
  ])('%j', async (source, line, message) => {
    expect((await run(source)).error).toMatchObject({
      kind: 'script',
      code: 'T00000',
      line,
      message: expect.stringContaining(message),
    });
  });
});

describe('variables and call', () => {
  it('calls a top-level function after the body, and gives the variables back', async () => {
    const source = `var count = count + 1; async function before() { body.sent = true; note = undefined; return count; }`;
    expect(await run(source, { call: 'before', variables: { count: 1, body: {}, note: 'a' } })).toMatchObject(
      {
        variables: { count: 2, body: { sent: true }, note: null },
        returned: { value: 2 },
      },
    );
  });

  it('tells a function that returns nothing from one that is absent', async () => {
    expect((await run('const before = () => {};', { call: 'before' })).returned).toEqual({ value: null });
    expect((await run('', { call: 'toString' })).returned).toBeUndefined();
  });

  it("names the class of a script's own error", async () => {
    expect((await run('class Expired extends Error {} throw new Expired()')).error?.name).toBe('Expired');
  });
});
