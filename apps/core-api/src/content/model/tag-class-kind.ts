import {
  checkedValue,
  choicesOf,
  compilePattern,
  type ComponentClass,
  conflict,
  firstRepeated,
  invalid,
  isAdministrator,
  isDecimal,
  parseCondition,
  quote,
  SepalError,
  type TagClass,
  tagClassSchema,
  type TagReference,
  valuePattern,
} from '#domain';
import { CLASSES, TAG_CLASSES } from '../../engine/configuration/scope-config.js';
import type { DefinitionKind } from '../../engine/definitions/definition-kind.js';
import type { Operation } from '../../engine/operations/operation.js';
import { describe } from '../components/component-access.js';
import { componentsWithTag, updateComponents } from '../components/components.repository.js';
import { describeVersion } from '../documents/version-rule.js';
import { versionsWithTag } from '../documents/versions.repository.js';
import { REGISTRATION_TAGS } from './base-objects.js';
import { authorizeModelChange, named, refuseIfUsed } from './model-access.js';

/** A class's own tag references, and the reasons of its answers. */
export function referencesOf({ tagReferences = [], answers = [] }: ComponentClass): TagReference[] {
  return [...tagReferences, ...answers.flatMap(({ reasons = [] }) => reasons)];
}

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
    if (old && old.type !== tagClass.type) await convertStoredValues(op, tagClass);
  },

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
async function convertStoredValues(op: Operation, tagClass: TagClass): Promise<void> {
  await op.transaction.lockScopeExclusively();
  for await (const page of componentsWithTag(op, tagClass.id)) {
    const converted = page.map(({ key, component }) => {
      const tags = component.tags.map((tag) =>
        tag.name === tagClass.id
          ? {
              ...tag,
              value: tag.value.map((value) =>
                convertValue(op, tagClass, value, describe(component), 'Change that value'),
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
        convertValue(op, tagClass, value, describeVersion(version), 'Delete that version');
    }
  }
}

function convertValue(
  op: Operation,
  tagClass: TagClass,
  value: string,
  holder: string,
  remedy: string,
): string {
  try {
    const converted = checkedValue(tagClass, undefined, value);
    // Rounding would lose part of the value.
    if (!isDecimal(value) || !isDecimal(converted) || Number(converted) === Number(value)) return converted;
  } catch (error) {
    if (!(error instanceof SepalError)) throw error;
  }
  // Whoever builds the model may not be allowed to read what is stored.
  const obstacle = isAdministrator(op.caller)
    ? `${holder} holds ${quote(value)}, which would not fit. ${remedy} first.`
    : 'a stored value would not fit. An administrator who tries this is told which.';
  const reason = `The tag class ${quote(tagClass.id)} cannot become ${tagClass.type}: ${obstacle}`;
  throw conflict('F00036', reason, { field: 'type' });
}
