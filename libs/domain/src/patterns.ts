import { createContext, Script } from 'node:vm';
import { RE2JS } from 're2js';
import { invalid, messageOf } from './errors.js';
import { LIMITS } from './limits.js';
import { quote } from './text.js';

type Matcher = (value: string) => boolean;

const MOST_CACHED = 1000;
const matchers = new Map<string, Matcher>();

/** Tests whole values, as Java's `matches` does. Throws for a pattern that is no regular expression. */
export function compilePattern(pattern: string): Matcher {
  let matcher = matchers.get(pattern);
  if (!matcher) {
    matcher = linearMatcher(pattern) ?? timedMatcher(pattern);
    if (matchers.size >= MOST_CACHED) matchers.clear();
    matchers.set(pattern, matcher);
  }
  return matcher;
}

/** RE2 never backtracks, so no value can hold the server up. */
function linearMatcher(pattern: string): Matcher | undefined {
  try {
    const compiled = RE2JS.compile(pattern);
    return (value) => compiled.matches(value);
  } catch {
    return undefined;
  }
}

/** Look-arounds and back-references need backtracking, which only a deadline bounds. */
function timedMatcher(pattern: string): Matcher {
  let expression: RegExp;
  try {
    const flags = /\\p\{/i.test(pattern) ? 'u' : '';
    expression = new RegExp(`^(?:${new RegExp(pattern, flags).source})$`, flags);
  } catch (error) {
    throw invalid('F00034', `The pattern ${quote(pattern)} cannot be used. ${messageOf(error)}.`, {
      field: 'pattern',
    });
  }
  const context = createContext({ expression, value: '' });
  const test = new Script('expression.test(value)');
  return (value) => {
    context.value = value;
    try {
      return test.runInContext(context, { timeout: LIMITS.patternMs }) as boolean;
    } catch {
      throw invalid(
        'F00034',
        `The pattern ${quote(pattern)} took over ${LIMITS.patternMs} ms on ${quote(value)}. Simplify it.`,
      );
    }
  };
}
