// Reads the public interface of a built checkout from outside, so that it works wherever the source lies.
// Each part maps a name to its entries, such as a route to its parameters. `?` ends an optional input,
// and `#` starts a member of a class's instances.
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import ts from 'typescript';
import { client, program } from './program.mjs';

/** How far the fields of a body or a reply are followed. */
const FIELD_DEPTH = 2;
/** No setting that has a format takes this. */
const BAD_VALUE = '?';
const COMMANDS_AT_ONCE = 4;

const sorted = (entries) => [...new Set(entries)].sort();
const captures = (text, pattern) => [...text.matchAll(pattern)].map(([, captured]) => captured);

async function mapInTurns(items, map) {
  const results = [];
  for (let start = 0; start < items.length; start += COMMANDS_AT_ONCE)
    results.push(...(await Promise.all(items.slice(start, start + COMMANDS_AT_ONCE).map(map))));
  return results;
}

/** The schemas that one stands for: through references, unions and the items of an array. */
function alternatives(document, schema, seen = []) {
  if (!schema || seen.includes(schema)) return [];
  const target = schema.$ref
    ?.split('/')
    .slice(1)
    .reduce((node, key) => node?.[key], document);
  const inner = [target, schema.items, schema.anyOf, schema.oneOf, schema.allOf].flat();
  return [schema, ...inner.flatMap((one) => alternatives(document, one, [...seen, schema]))];
}

function choicesOf(document, name, schema) {
  return alternatives(document, schema).flatMap((one) => one.enum?.map((value) => `${name}=${value}`) ?? []);
}

/** The fields of a schema as paths. Those of an input also have their choices, and say if they are optional. */
function fieldsOf(document, schema, prefix, isInput, depth = FIELD_DEPTH) {
  if (depth === 0) return [];
  return alternatives(document, schema).flatMap(({ properties = {}, required = [] }) =>
    Object.entries(properties).flatMap(([name, field]) => [
      `${prefix}${name}${isInput && !required.includes(name) ? '?' : ''}`,
      ...(isInput && depth === FIELD_DEPTH ? choicesOf(document, prefix + name, field) : []),
      ...fieldsOf(document, field, `${prefix}${name}.`, isInput, depth - 1),
    ]),
  );
}

function routesOf(document) {
  const contentOf = (message, prefix, isInput) =>
    Object.values(message?.content ?? {}).flatMap(({ schema }) =>
      fieldsOf(document, schema, prefix, isInput),
    );
  return Object.entries(document.paths).flatMap(([path, operations]) =>
    Object.entries(operations).map(([method, { parameters = [], requestBody, responses }]) => [
      // A caller never sends the name of a path's parameter.
      `${method.toUpperCase()} ${path.replace(/\{\w+\}/g, '{}')}`,
      [
        ...parameters
          .filter((parameter) => parameter.in !== 'path')
          .flatMap(({ in: place, name, required, schema }) => [
            `${place} ${name}${required ? '' : '?'}`,
            ...choicesOf(document, `${place} ${name}`, schema),
          ]),
        ...contentOf(requestBody, 'body ', true),
        ...contentOf(responses[200] ?? responses[201], 'reply ', false),
      ],
    ]),
  );
}

async function routes({ call }) {
  // The typed API has the same five routes for every class.
  const typed = routesOf(await call('GET /api/Spec')).filter(([route]) => route.endsWith('Document'));
  return [...routesOf(await call('GET /openapi.json')), ...typed];
}

/** Each global and type of the script declarations, with its members. A union of names has those names. */
async function scriptDeclarations({ call }) {
  const file = ts.createSourceFile('/api.d.ts', await call('GET /rest/handlers/types.d.ts'), 'ES2022');
  const options = { lib: ['lib.es2022.d.ts'], types: [] };
  const host = ts.createCompilerHost(options);
  const getSourceFile = (name, ...rest) =>
    name === file.fileName ? file : host.getSourceFile(name, ...rest);
  const checker = ts.createProgram([file.fileName], options, { ...host, getSourceFile }).getTypeChecker();

  const isOurs = ({ declarations }) => declarations?.some((node) => node.getSourceFile() === file) ?? true;
  const membersOf = (type) =>
    type.isUnion()
      ? type.types.flatMap((one) => (one.isStringLiteral() ? one.value : []))
      : checker
          .getPropertiesOfType(type)
          .filter(isOurs)
          .map(({ name }) => name);
  const instanceMembersOf = (type) =>
    type.getConstructSignatures().flatMap((one) => membersOf(one.getReturnType()).map((name) => `#${name}`));

  return file.statements
    .flatMap((statement) => statement.declarationList?.declarations ?? statement)
    .filter(({ name }) => !['ClassName', 'TagName', 'AclName'].includes(name.text))
    .map((node) => {
      const symbol = checker.getSymbolAtLocation(node.name);
      if (ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node))
        return [`type ${symbol.name}`, membersOf(checker.getDeclaredTypeOfSymbol(symbol))];
      const type = checker.getTypeOfSymbol(symbol);
      return [symbol.name, [...membersOf(type), ...instanceMembersOf(type)]];
    });
}

/** Runs in the sandbox: the globals that JavaScript lacks, and the services, each with its members. */
function listSandbox(standard) {
  /* global api, util, logger */
  const membersOf = (value) => {
    const names = [];
    const roots = [Object.prototype, Function.prototype, Array.prototype, Error.prototype, Error];
    for (let at = value; Object(at) === at && !roots.includes(at); at = Object.getPrototypeOf(at))
      names.push(...Object.getOwnPropertyNames(at));
    const builtIn = typeof value === 'function' ? ['length', 'name', 'prototype'] : ['constructor'];
    return names.filter((name) => !builtIn.includes(name));
  };
  const instanceMembersOf = (value) =>
    typeof value === 'function' ? membersOf(value.prototype).map((name) => `#${name}`) : [];
  const values = Object.getOwnPropertyNames(globalThis)
    .filter((name) => !standard.includes(name))
    .map((name) => [name, globalThis[name]]);
  for (const name of membersOf(api)) values.push([`api.${name}`, api[name]]);
  for (const name of membersOf(util).filter((name) => /^get\w+Service$/.test(name))) {
    try {
      values.push([`util.${name}()`, util[name]()]);
    } catch {
      // A service that Sepal lacks only says so.
    }
  }
  const listed = values.map(([name, value]) => [name, [...membersOf(value), ...instanceMembersOf(value)]]);
  // A few to a line, since the log limits both the length and the number of its lines.
  while (listed.length > 0) logger.info(JSON.stringify(listed.splice(0, 3)));
}

async function sandbox({ call }) {
  const standard = Object.getOwnPropertyNames(runInNewContext('globalThis')).filter(
    (name) => name !== 'console',
  );
  const script = `(${listSandbox})(${JSON.stringify(standard)})`;
  const { outcome, error, runs } = await call('POST /rest/events/try', { script, event: { name: 'List' } });
  if (outcome !== 'OK') throw new Error(`The sandbox could not be listed: ${JSON.stringify(error)}`);
  return runs[0].logs.flatMap(({ message }) => JSON.parse(message));
}

/** Answers what a module of the checkout gives for `expression`, in which it is `module`. */
function evaluate(root, specifier, expression) {
  const script = `const module = await import('${specifier}'); console.log(JSON.stringify(${expression}));`;
  return JSON.parse(execFileSync(process.execPath, ['--input-type=module', '-e', script], { cwd: root }));
}

/** Each event function of a connector's script, with the variables that it sees. */
function connectorScripts({ root }) {
  return Object.entries(evaluate(root, '#connectors', 'module.VARIABLES')).flatMap(([variable, rule]) =>
    rule.in.map((event) => [event, [variable]]),
  );
}

async function commands({ sepal }) {
  const helpOf = async (...command) => (await sepal.run([...command, '--help'])).stdout;
  const entriesOf = (help) => {
    const usage = help.split('\n')[0].replace('[options]', '');
    const positional = captures(usage, /([<[])\w/g).map(
      (mark, at) => `argument ${at + 1}${mark === '[' ? '?' : ''}`,
    );
    const flags = captures(help.replace(/\n {3,}/g, ' '), /^ {2}(-.*)/gm).flatMap((line) => {
      const [spelling] = line.split('  ');
      const names = captures(spelling, /(?:^|, )(-[\w-]+)/g);
      const choices = captures(/\(choices: (.*?)(, default|\))/.exec(line)?.[1] ?? '', /"(.*?)"/g);
      const defaults = captures(line, /default: "(.*?)"/g);
      return names.flatMap((name) => [
        spelling.includes('<') ? `${name} <value>` : name,
        ...choices.map((choice) => `${name}=${choice}`),
        ...defaults.map((value) => `${name} defaults to ${value}`),
      ]);
    });
    return [...positional, ...flags, ...captures(help, /(SEPAL_\w+)/g)];
  };
  const help = await helpOf();
  const names = captures(help.split('Commands:')[1], /^ {2}(\w\S*)/gm).filter((name) => name !== 'help');
  return [
    ['sepal', entriesOf(help)],
    ...(await mapInTurns(names, async (name) => [`sepal ${name}`, entriesOf(await helpOf(name))])),
  ];
}

/** The settings of the manual, with their defaults, and whether the program refuses a bad value by name. */
function settings({ root, sepal }) {
  const rows = captures(readFileSync(join(root, 'docs/settings.md'), 'utf8'), /^\| (`SEPAL_.*)/gm);
  const documented = rows.flatMap((row) => {
    const [names, defaults] = row.split('|');
    return captures(names, /(SEPAL_\w+)/g).map((name, at) => [name, defaults.split(',')[at]?.trim()]);
  });
  return mapInTurns(documented, async ([name, value]) => {
    // The command reads the settings, then stops at once for lack of a data folder.
    const { stderr } = await sepal
      .run(['backup', 'unused.tar.gz'], { [name]: BAD_VALUE })
      .catch((error) => error);
    const literal = /^(`[^`]+`|\d+ \w+)$/.test(value) ? value.replaceAll('`', '') : undefined;
    const checked = stderr.startsWith(name);
    return [name, [...(literal ? [`defaults to ${literal}`] : []), ...(checked ? ['is checked'] : [])]];
  });
}

/** No module lists the codes, so they are read from the built server. replies.json has when each main one is given. */
function errorCodes({ root }) {
  const text = ['dist/apps', 'dist/libs']
    .flatMap((folder) =>
      readdirSync(join(root, folder), { recursive: true }).map((name) => join(root, folder, name)),
    )
    .filter((path) => path.endsWith('.js'))
    .map((path) => readFileSync(path, 'utf8'))
    .join('\n');
  const [manual] = /^## Errors\n.*?\n(?=## )/ms.exec(readFileSync(join(root, 'docs/typed-api.md'), 'utf8'));
  return [
    ['/rest', captures(text, /['"]([FT]\d{5})['"]/g)],
    ['/api', captures(manual, /`(\w+Error|[A-Z_]{7,})`/g).filter((code) => text.includes(code))],
  ];
}

function packageEntries({ root }) {
  const { name, bin, exports } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  return [
    ['bin', Object.keys(bin).filter((command) => existsSync(join(root, bin[command])))],
    ...Object.keys(exports).map((path) => {
      const specifier = name + path.slice(1);
      return [specifier, path.endsWith('.json') ? [] : evaluate(root, specifier, 'Object.keys(module)')];
    }),
  ];
}

const READERS = {
  routes,
  scriptDeclarations,
  sandbox,
  connectorScripts,
  commands,
  settings,
  errorCodes,
  package: packageEntries,
};
export const PARTS = Object.keys(READERS);

/** `url` is a server of the checkout at `root`, `token` an administrator's, and `scratch` an empty folder. */
export async function readPart(part, { root, url, token, scratch }) {
  const found = await READERS[part]({ root, call: client(url, token), sepal: program(root, scratch) });
  const entriesOf = (wanted) => found.flatMap(([name, entries]) => (name === wanted ? entries : []));
  return Object.fromEntries(
    sorted(found.map(([name]) => name)).map((name) => [name, sorted(entriesOf(name))]),
  );
}

export async function readInterface(checkout) {
  const parts = {};
  for (const part of PARTS) parts[part] = await readPart(part, checkout);
  return parts;
}
