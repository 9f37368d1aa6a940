import {
  checkValue,
  choicesOf,
  compilePattern,
  conflict,
  firstRepeated,
  invalid,
  isAdministrator,
  isDecimal,
  parseCondition,
  quote,
  referencesOf,
  type TagClass,
  tagClassSchema,
  type TagType,
  valueKindOf,
  valuePattern,
} from '#domain';
import { CLASSES, TAG_CLASSES } from '../../engine/configuration/scope-config.js';
import type { DefinitionKind } from '../../engine/definitions/definition-kind.js';
import type { Operation } from '../../engine/operations/operation.js';
import { describe } from '../components/component-access.js';
import { updateComponents } from '../components/component-writes.repository.js';
import { componentsWithTag } from '../components/components.repository.js';
import { describeVersion } from '../documents/version-rule.js';
import { versionsWithTag } from '../documents/versions.repository.js';
import { REGISTRATION_TAGS } from './base-objects.js';
import { requireSoundConstraints } from './constraint-faults.js';
import { authorizeModelChange, named, refuseIfUsed } from './model-access.js';

export const TAG_CLASS_KIND: DefinitionKind<TagClass> = {
  objectType: 'TAG_CLASS',
  noun: 'tag class',
  collection: TAG_CLASSES,
  schema: tagClassSchema,
  codes: { absent: 'F00012', taken: 'F00903', fields: { id: 'F00901', type: 'F00902' } },
  usedByComponents: true,

  authorize(op, next, old) {
    // Registrations are made of these, and only administrators have a say in registrations.
    authorizeModelChange(op, REGISTRATION_TAGS.some(({ id }) => id === old?.id) ? undefined : next);
  },

  async saved(op, tagClass, old) {
    const pattern = valuePattern(tagClass);
    if (pattern) compilePattern(pattern);
    for (const { conditions = [] } of tagClass.allowedValues ?? []) conditions.forEach(parseCondition);
    const repeated = firstRepeated(choicesOf(tagClass) ?? []);
    if (repeated !== undefined) {
      throw invalid(
        'F00000',
        `The tag class ${quote(tagClass.id)} has the choice ${quote(repeated)} twice. Keep one.`,
        { field: 'allowedValues' },
      );
    }
    if (old && old.type !== tagClass.type) await convertStoredValues(op, old.type, tagClass);
  },

  changed: (op, before) => requireSoundConstraints(op, before.model),

  async removed(op, { id }) {
    const referring = op.config
      .all(CLASSES)
      .find((candidate) => referencesOf(candidate).some(({ tagName }) => tagName === id));
    refuseIfUsed('tag class', id, named('class', referring));
    for await (const [holder] of componentsWithTag(op, id))
      refuseIfUsed('tag class', id, holder && describe(holder.component));
  },
};

/** Rewrites the tag's stored values and search rows for its new type, provided that every value fits. */
async function convertStoredValues(op: Operation, from: TagType, tagClass: TagClass): Promise<void> {
  await op.transaction.lockScopeExclusively();
  for await (const page of componentsWithTag(op, tagClass.id)) {
    const converted = page.map(({ key, component }) => {
      const tags = component.tags.map((tag) =>
        tag.name === tagClass.id
          ? {
              ...tag,
              value: tag.value.map((value) =>
                convertValue(op, from, tagClass, value, describe(component), 'Change that value'),
              ),
            }
          : tag,
      );
      return { key, component: { ...component, tags } };
    });
    await updateComponents(op, converted);
  }
  // A version stays as it was made. Its values are converted when it is brought back, so they must fit too.
  for await (const page of versionsWithTag(op, tagClass.id)) {
    for (const version of page) {
      for (const value of version.tags.find(({ name }) => name === tagClass.id)?.value ?? [])
        convertValue(op, from, tagClass, value, describeVersion(version), 'Delete that version');
    }
  }
}

/** Any whole number reads as epoch milliseconds. Only a text of so many digits is likely to be meant so. */
function isPlainNumber(from: TagType, value: string): boolean {
  return valueKindOf(from) === 'number' || (isDecimal(value.trim()) && !/^-?\d{11,13}$/.test(value.trim()));
}

function convertValue(
  op: Operation,
  from: TagType,
  tagClass: TagClass,
  value: string,
  holder: string,
  remedy: string,
): string {
  const { stored, faults } = checkValue(tagClass, undefined, value);
  const rounded = isDecimal(value) && isDecimal(stored) && Number(stored) !== Number(value);
  const noDate = tagClass.type === 'DATE' && isPlainNumber(from, value);
  if (faults.length === 0 && !rounded && !noDate) return stored;
  // Whoever builds the model may not be allowed to read what is stored.
  const obstacle = isAdministrator(op.caller)
    ? `${holder} holds ${quote(value)}, which would not fit. ${remedy} first.`
    : 'a stored value would not fit. An administrator who tries this is told which.';
  const reason = `The tag class ${quote(tagClass.id)} cannot become ${tagClass.type}: ${obstacle}${noDate ? ' A number is no date.' : ''}`;
  throw conflict('F00036', reason, { field: 'type' });
}
