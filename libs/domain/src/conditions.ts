import { tagValues, type Tag } from './components.js';
import { invalid } from './errors.js';
import { normalize, quote } from './text.js';

/** A test in a conditional ACL or a conditional choice. */
export type Condition = { negated: boolean; value: string } & (
  { on: 'tag'; tag: string } | { on: 'class' } | { on: 'authority' }
);

/** The part of a component that conditions look at. */
export interface ConditionSubject {
  data: { classId: string };
  tags: readonly Tag[];
}

const COMPARISON = /^\$\{(?:tags\.([^}]+)|data\.class[iI]d)\}\s*([=!])=(.*)$/s;
const AUTHORITY = /^(!?)\s*\$\{user\.authorities\}\.contains\(\s*(["'])(.*)\2\s*\)$/s;

export function parseCondition(text: string): Condition {
  const authority = AUTHORITY.exec(text.trim());
  if (authority) return { on: 'authority', negated: authority[1] === '!', value: authority[3] ?? '' };

  const [, tag, sign, operand] = COMPARISON.exec(text.trim()) ?? [];
  if (operand === undefined) {
    throw invalid(
      'F00000',
      `The condition ${quote(text)} is not understood. Write \${tags.X}==value, \${tags.X}!=value, ` +
        '${data.classid}==Class or ${user.authorities}.contains("name").',
    );
  }
  const test = { negated: sign === '!', value: normalize(operand.trim().replace(/^(["'])(.*)\1$/s, '$2')) };
  return tag === undefined ? { on: 'class', ...test } : { on: 'tag', tag, ...test };
}

export function conditionHolds(
  condition: Condition,
  subject: ConditionSubject,
  authorities: readonly string[],
): boolean {
  const values =
    condition.on === 'tag'
      ? tagValues(subject, condition.tag)
      : condition.on === 'class'
        ? [subject.data.classId]
        : authorities;
  return values.some((value) => normalize(value) === condition.value) !== condition.negated;
}
