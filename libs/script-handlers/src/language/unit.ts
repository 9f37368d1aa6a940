import type { AnyNode, Node, Program } from 'acorn';
import { ancestor } from 'acorn-walk';
import { checkSyntax, parseScript } from '../syntax.js';
import { LOAD_FUNCTION } from '../wire.js';
import { ScriptFault } from './fault.js';
import type { Place, Translation } from './translate.js';

export interface Import {
  specifier: string;
  place: Place;
  /** A `require` that may never be reached, as in a UMD header. */
  optional: boolean;
  /** The named imports that the code uses. */
  names: Set<string>;
}

/** One script or library, ready to be linked. */
export interface Unit extends Translation {
  imports: Import[];
  /** Absent where only running it would tell: CommonJS, or `export *`. */
  exports?: Set<string>;
}

/** How esbuild names the variable behind `import { a } from`. */
export const IMPORT_VARIABLE = /^import_/;
const MAY_NOT_RUN = /Function|Try|If|Conditional|Logical|Switch/;

/** Reads what translated code imports and exports, and sends its `import()` calls to the runtime. */
export function unitOf(translation: Translation): Unit {
  const { originOf } = translation;
  const program = parseTranslation(translation);
  const placeOf = ({ loc }: Node): Place =>
    (loc && originOf({ line: loc.start.line, column: loc.start.column + 1 })) ?? { line: 1, column: 1 };
  const imports: Import[] = [];
  const members = new Map<string, Set<string>>();
  const membersOf = (name: string): Set<string> =>
    members.get(name) ?? (members.set(name, new Set()).get(name) as Set<string>);
  let { code } = translation;

  ancestor(program, {
    ImportExpression(node) {
      const specifier = textOf(node.source);
      if (specifier === undefined) {
        const message = "import() needs the library's name as plain text, such as import('util/money')";
        throw new ScriptFault('import', { ...placeOf(node), message });
      }
      imports.push({ specifier, place: placeOf(node), optional: false, names: new Set() });
      code = code.slice(0, node.start) + LOAD_FUNCTION + code.slice(node.start + 'import'.length);
    },
    CallExpression(node, _state, ancestors) {
      const specifier = nameOf(node.callee) === 'require' ? textOf(node.arguments[0]) : undefined;
      if (specifier === undefined) return;
      const variable = nameOf(ancestors.find((above) => above.type === 'VariableDeclarator')?.id);
      imports.push({
        specifier,
        place: placeOf(node.arguments[0] ?? node),
        optional: ancestors.some(({ type }) => MAY_NOT_RUN.test(type)),
        names: IMPORT_VARIABLE.test(variable) ? membersOf(variable) : new Set(),
      });
    },
    MemberExpression({ object, property, computed }) {
      if (!computed && IMPORT_VARIABLE.test(nameOf(object))) membersOf(nameOf(object)).add(nameOf(property));
    },
  });
  return { code, originOf, imports, exports: exportsOf(program) };
}

/** Some faults, such as a bad regular expression, pass esbuild. */
export function parseTranslation({ code, originOf }: Translation): Program {
  try {
    return parseScript(code);
  } catch (error) {
    const fault = checkSyntax(code);
    throw fault ? new ScriptFault('syntax', { ...fault, ...originOf(fault) }) : error;
  }
}

function exportsOf({ body }: Program): Set<string> | undefined {
  const calls = body
    .flatMap((node) => (node.type === 'ExpressionStatement' ? node.expression : []))
    .map((node) => (node.type === 'AssignmentExpression' ? node.right : node))
    .filter((node) => node.type === 'CallExpression');
  const callOf = (helper: string): (typeof calls)[number] | undefined =>
    calls.find(({ callee }) => nameOf(callee) === helper);
  if (!callOf('__toCommonJS') || callOf('__reExport')) return undefined;
  const table = callOf('__export')?.arguments[1];
  const properties = table?.type === 'ObjectExpression' ? table.properties : [];
  return new Set(properties.flatMap((node) => (node.type === 'Property' ? nameOf(node.key) : [])));
}

function nameOf(node: AnyNode | undefined): string {
  return node?.type === 'Identifier' ? node.name : '';
}

function textOf(node: AnyNode | undefined): string | undefined {
  if (node?.type === 'Literal' && typeof node.value === 'string') return node.value;
  if (node?.type !== 'TemplateLiteral' || node.expressions.length > 0) return undefined;
  return node.quasis[0]?.value.cooked ?? undefined;
}
