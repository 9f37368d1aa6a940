import type { AnyNode, CallExpression, Pattern, Program } from 'acorn';
import { ancestor } from 'acorn-walk';

/** A `throw` of something that may not be an Error, and so may not know its line. */
export interface ThrowSite {
  line: number;
  /** What it throws, if that is a literal. */
  text?: string;
}

export interface Outline {
  strict: boolean;
  /** Names of the top level: by `var`; by `let`, `const` or `class`; by `function`. */
  variables: Set<string>;
  lexical: Set<string>;
  functions: Set<string>;
  /** Names that are assigned to, anywhere. */
  assigned: Set<string>;
  /** Names, not the script's own, whose properties are written: `String` in `String.prototype.shout = …`. */
  altered: Set<string>;
  throws: ThrowSite[];
}

const ALTERING_CALLS = new Set(['assign', 'defineProperties', 'defineProperty', 'set', 'setPrototypeOf']);

export function outline(program: Program): Outline {
  const found: Outline = {
    strict: program.body.some(
      (node) => node.type === 'ExpressionStatement' && node.directive === 'use strict',
    ),
    variables: new Set(),
    lexical: new Set(),
    functions: new Set(),
    assigned: new Set(),
    altered: new Set(),
    throws: [],
  };
  const own = new Set<string>();
  for (const node of program.body) {
    if (node.type === 'FunctionDeclaration') found.functions.add(node.id.name);
    if (node.type === 'ClassDeclaration') found.lexical.add(node.id.name);
  }
  ancestor(program, {
    VariableDeclaration(node, _state, ancestors) {
      const isVar = node.kind === 'var';
      if (isVar ? ancestors.some(opensScope) : ancestors.at(-2) !== program) return;
      for (const name of node.declarations.flatMap(({ id }) => namesIn(id))) {
        (isVar ? found.variables : found.lexical).add(name);
      }
    },
    VariableDeclarator({ id, init }) {
      const first = init?.type === 'LogicalExpression' ? init.left : init;
      if (first && rootName(first) !== rootName(id)) own.add(rootName(id));
    },
    AssignmentExpression({ left }) {
      for (const name of namesIn(left)) found.assigned.add(name);
      if (left.type === 'MemberExpression') found.altered.add(rootName(left));
    },
    CallExpression(node) {
      if (node.arguments[0] && isAltering(node)) found.altered.add(rootName(node.arguments[0]));
    },
    ThrowStatement({ argument, loc }) {
      if (argument.type === 'NewExpression' || rootName(argument) === 'ExceptionBuilder') return;
      const text = argument.type === 'Literal' ? String(argument.value) : undefined;
      found.throws.push({ line: loc?.start.line ?? 0, text });
    },
  });
  for (const name of [...own, ...found.functions, ...found.lexical]) found.altered.delete(name);
  return found;
}

function opensScope({ type }: { type: string }): boolean {
  return type.includes('Function') || type === 'StaticBlock';
}

function isAltering({ callee }: CallExpression): boolean {
  return (
    callee.type === 'MemberExpression' &&
    ['Object', 'Reflect'].includes(rootName(callee)) &&
    ALTERING_CALLS.has(rootName(callee.property))
  );
}

/** The `a` of `a.b.c`, `globalThis.a.b` and `a.b()`; empty when there is none. */
function rootName(node: AnyNode): string {
  if (node.type === 'Identifier') return node.name;
  if (node.type === 'CallExpression')
    return rootName(node.callee) === 'ExceptionBuilder' ? 'ExceptionBuilder' : '';
  if (node.type !== 'MemberExpression') return '';
  const root = rootName(node.object);
  return root === 'globalThis' ? rootName(node.property) : root;
}

export function namesIn(pattern: Pattern | null): string[] {
  switch (pattern?.type) {
    case 'Identifier':
      return [pattern.name];
    case 'ObjectPattern':
      return pattern.properties.flatMap((part) => namesIn(part.type === 'Property' ? part.value : part));
    case 'ArrayPattern':
      return pattern.elements.flatMap(namesIn);
    case 'RestElement':
      return namesIn(pattern.argument);
    case 'AssignmentPattern':
      return namesIn(pattern.left);
    default:
      return [];
  }
}
