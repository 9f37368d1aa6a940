import type { TagClass, TagReference } from './classes.js';
import type { Tag } from './components.js';
import { conditionHolds, parseCondition, type ConditionSubject } from './conditions.js';
import { invalid, tooLarge } from './errors.js';
import type { Caller } from './identity.js';
import { LIMITS } from './limits.js';
import type { Model } from './model.js';
import { compilePattern } from './patterns.js';
import { firstRepeated } from './shape.js';
import { expectedValue, storedValue } from './tag-values.js';
import { normalize, quote, quoteAll, suggestion } from './text.js';

/** What a list of tags is checked against: a class, or the reasons of an answer. */
export interface TagRules {
  /** For messages: `class "Invoice"`. */
  owner: string;
  classId: string;
  references: ReadonlyMap<string, TagReference>;
  missingCode: string;
  multipleCode: string;
}

export function classTagRules(model: Model, classId: string): TagRules {
  const references = model.tagReferences(classId);
  return {
    owner: `class ${quote(classId)}`,
    classId,
    references,
    missingCode: 'F00033',
    multipleCode: 'F00037',
  };
}

/** Checks tags against their rules, and returns them with each value in its stored form. */
export function validateTags(model: Model, rules: TagRules, tags: readonly Tag[], caller: Caller): Tag[] {
  const repeated = firstRepeated(tags.map(({ name }) => name));
  if (repeated !== undefined) {
    throw invalid('F00040', `The tag ${quote(repeated)} is given twice. Put all its values in one tag.`, {
      field: repeated,
    });
  }

  const stored = tags.map((tag) => storedTag(model, rules, tag));
  for (const { tagName, mandatory } of rules.references.values()) {
    if (
      mandatory &&
      !stored.some(({ name, value }) => name === tagName && value.some((text) => text.trim()))
    ) {
      throw invalid(
        rules.missingCode,
        `The tag ${quote(tagName)} is mandatory in ${rules.owner}. Give it a value.`,
        {
          field: tagName,
        },
      );
    }
  }
  for (const tag of stored) {
    const tagClass = model.tagClasses.get(tag.name);
    if (tagClass?.type === 'CONDITIONAL') {
      checkConditions(tagClass, tag, { data: { classId: rules.classId }, tags: stored }, caller);
    }
  }
  return stored;
}

function storedTag(model: Model, rules: TagRules, { name, value, readOnly }: Tag): Tag {
  const details = { field: name };
  const reference = rules.references.get(name);
  const tagClass = model.tagClasses.get(name);
  if (!reference || !tagClass) {
    const hint = suggestion(name, rules.references.keys()) || ' It has no tags.';
    throw invalid('F00032', `The tag ${quote(name)} is not declared by ${rules.owner}.${hint}`, details);
  }

  const given = value.filter((text) => text !== '');
  if (given.length > 1 && !reference.multivalued) {
    const reason = `The tag ${quote(name)} takes one value in ${rules.owner}, and has ${quoteAll(given, 3)}. Keep one, or make the tag multivalued.`;
    throw invalid(rules.multipleCode, reason, details);
  }
  if (given.length > LIMITS.valuesPerTag || given.some((text) => text.length > LIMITS.tagValueLength)) {
    const reason = `The tag ${quote(name)} is over the limit of ${LIMITS.valuesPerTag} values of ${LIMITS.tagValueLength} characters. Keep long text in a file.`;
    throw tooLarge('F00036', reason, details);
  }
  return { name, value: given.map((text) => checkedValue(tagClass, reference, text)), readOnly };
}

/** The names that a list offers, or undefined when any value will do. */
export function choicesOf({ type, allowedValues = [] }: TagClass): string[] | undefined {
  if (type === 'CHOICELIST' || type === 'ICON') return allowedValues.map(({ symbolicName }) => symbolicName);
  if (type !== 'CONDITIONAL') return undefined;
  return allowedValues
    .flatMap((group) => group.allowedValues ?? [group])
    .map(({ symbolicName }) => symbolicName);
}

/** One value in its stored form, checked against its type, its choices and its pattern. */
export function checkedValue(tagClass: TagClass, reference: TagReference | undefined, text: string): string {
  const reject = (code: string, why: string): Error =>
    invalid(code, `The tag ${quote(tagClass.id)} cannot hold ${quote(text)}. ${why}`, { field: tagClass.id });

  let stored = storedValue(tagClass.type, text);
  if (stored === undefined) throw reject('F00036', `Give ${expectedValue(tagClass.type)}.`);

  const choices = choicesOf(tagClass);
  if (choices) {
    stored = choices.find((choice) => normalize(choice) === normalize(text));
    if (stored === undefined) throw reject('F00020', `Choose among ${quoteAll(choices)}.`);
  }

  const pattern = valuePattern(tagClass, reference);
  if (pattern && !compilePattern(pattern)(normalize(stored))) {
    throw reject('F00034', `The whole value must match ${pattern}`);
  }
  return stored;
}

/** The regular expression that values must match. On a date, `pattern` is only a display format. */
export function valuePattern(tagClass: TagClass, reference?: TagReference): string | undefined {
  if (tagClass.type === 'DATE') return undefined;
  return reference?.pattern?.length ? reference.pattern : tagClass.pattern;
}

function checkConditions(tagClass: TagClass, tag: Tag, subject: ConditionSubject, caller: Caller): void {
  const openGroups = (tagClass.allowedValues ?? []).filter(
    ({ conditions = [] }) =>
      conditions.length === 0 ||
      conditions.some((condition) => conditionHolds(parseCondition(condition), subject, caller.authorities)),
  );
  const open = choicesOf({ ...tagClass, allowedValues: openGroups }) ?? [];
  const closed = tag.value.find((value) => !open.includes(value));
  if (closed !== undefined) {
    const reason = `The tag ${quote(tag.name)} cannot hold ${quote(closed)} with the other tags as they are. The open choices are: ${quoteAll(open)}.`;
    throw invalid('F00038', reason, { field: tag.name });
  }
}

/** A default with its variables resolved. */
export function resolveDefault(defaultValue: string, userId: string, now: number): string {
  return defaultValue.replaceAll('${user.id}', () => userId).replaceAll('${dayDate}', String(now));
}

/** At creation, an optional tag that is absent takes its default. One that is sent empty stays empty. */
export function withDefaults(
  model: Model,
  classId: string,
  tags: readonly Tag[],
  userId: string,
  now: number,
): Tag[] {
  const filled = [...tags];
  for (const { tagName, mandatory, defaultValue } of model.tagReferences(classId).values()) {
    if (defaultValue && !mandatory && !tags.some(({ name }) => name === tagName)) {
      filled.push({ name: tagName, value: [resolveDefault(defaultValue, userId, now)], readOnly: false });
    }
  }
  return filled;
}
