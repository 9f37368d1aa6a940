import type { TagClass, TagReference } from './classes.js';
import { brokenConstraints, constraintsOf, describeConstraint } from './constraints.js';
import { calendarReadingOf } from './dates.js';
import { invalid, SepalError } from './errors.js';
import { compilePattern } from './patterns.js';
import { expectedValue, storedValue } from './tag-values.js';
import { normalize, quote, quoteAll } from './text.js';

/** The names that a list offers, or undefined when any value will do. */
export function choicesOf({ type, allowedValues = [] }: TagClass): string[] | undefined {
  if (type === 'CHOICELIST' || type === 'ICON') return allowedValues.map(({ symbolicName }) => symbolicName);
  if (type !== 'CONDITIONAL') return undefined;
  return allowedValues
    .flatMap((group) => group.allowedValues ?? [group])
    .map(({ symbolicName }) => symbolicName);
}

/** The regular expression that values must match. On a date, `pattern` is only a display format. */
export function valuePattern(tagClass: TagClass, reference?: TagReference): string | undefined {
  if (tagClass.type === 'DATE') return undefined;
  return reference?.pattern?.length ? reference.pattern : tagClass.pattern;
}

export interface ValueCheck {
  /** The stored form of the value, as far as it has one. */
  stored: string;
  /** One for each rule that it breaks. */
  faults: SepalError[];
}

function refusal({ id }: TagClass, text: string, code: string, why: string): SepalError {
  return invalid(code, `The tag ${quote(id)} cannot hold ${quote(text)}. ${why}`, { field: id });
}

/** Checks one value against its type, its choices, its pattern and its constraints. */
export function checkValue(
  tagClass: TagClass,
  reference: TagReference | undefined,
  text: string,
): ValueCheck {
  const { type } = tagClass;
  let stored = storedValue(type, text);
  if (stored === undefined)
    return { stored: text, faults: [refusal(tagClass, text, 'F00036', `Give ${expectedValue(type)}.`)] };

  const faults: SepalError[] = [];
  const choices = choicesOf(tagClass);
  if (choices) {
    const choice = choices.find((name) => normalize(name) === normalize(text));
    if (choice !== undefined) stored = choice;
    else faults.push(refusal(tagClass, text, 'F00020', `Choose among ${quoteAll(choices)}.`));
  }

  const pattern = valuePattern(tagClass, reference);
  try {
    if (pattern && !compilePattern(pattern)(normalize(stored)))
      faults.push(refusal(tagClass, text, 'F00034', `The whole value must match ${pattern}`));
  } catch (error) {
    if (!(error instanceof SepalError)) throw error;
    faults.push(error);
  }

  const constraints = constraintsOf(type, reference);
  for (const key of brokenConstraints(type, constraints, stored))
    faults.push(
      refusal(tagClass, text, 'F00036', `It must be ${describeConstraint(type, constraints, key)}.`),
    );
  return { stored, faults };
}

/** The stored form of a value, or the refusal of it. */
export function checkedValue(tagClass: TagClass, reference: TagReference | undefined, text: string): string {
  const { stored, faults } = checkValue(tagClass, reference, text);
  if (faults[0]) throw faults[0];
  return stored;
}

/** Says how to write each meaning of digits that are both a calendar date and epoch milliseconds. */
export function twoReadingsOf(text: string): string | undefined {
  const reading = calendarReadingOf(text.trim());
  if (reading === undefined) return undefined;
  const instant = new Date(Number(text)).toISOString();
  return `It may be the date ${reading}, or epoch milliseconds, which make it ${instant}. Write the one that you mean in that form.`;
}

export function requireClearDate(tagClass: TagClass, text: string): void {
  const readings = tagClass.type === 'DATE' ? twoReadingsOf(text) : undefined;
  if (readings) throw refusal(tagClass, text, 'F00036', readings);
}
