import type { ReactNode } from 'react';
import {
  conditionHolds,
  constraintsIn,
  constraintsOf,
  describeConstraints,
  parseCondition,
  tagsDenied,
  tagValues,
  type Caller,
  type Model,
  type Tag,
  type TagReference,
} from '#domain';
import { ApiError } from '../api/client.js';
import { withTag } from '../api/components.js';
import { useCaller } from '../api/me.js';
import { labelIn, useModel } from '../api/model.js';
import { choicesIn, tagField, type Field } from './fields.js';
import { ValueInput } from './value-input.js';

interface TagInputsProps {
  classId: string;
  /** By default, those of the class. */
  references?: TagReference[];
  tags: Tag[];
  /** As the component has them, which a later change to the class may not have allowed. */
  stored?: Tag[];
  onChange: (tags: Tag[]) => void;
  readOnly?: boolean;
  /** A refusal that names a tag marks its input. */
  error?: Error | null;
}

/** A conditional list offers only the choices that the other tags leave open. */
function openField(model: Model, caller: Caller, name: string, classId: string, tags: Tag[]): Field {
  const field = tagField(model, name);
  if (field.type !== 'CONDITIONAL') return field;
  const holds = (text: string): boolean =>
    conditionHolds(parseCondition(text), { data: { classId }, tags }, caller.authorities);
  const open = model.tagClasses
    .get(name)
    ?.allowedValues?.filter(({ conditions = [] }) => conditions.length === 0 || conditions.some(holds));
  return { ...field, choices: choicesIn(open) };
}

/** An input for each tag of a class that the user may see. Other tags pass through untouched. */
export function TagInputs({
  classId,
  references,
  tags,
  stored,
  onChange,
  readOnly = false,
  error,
}: TagInputsProps): ReactNode {
  const model = useModel();
  const caller = useCaller();
  const hidden = references ? [] : tagsDenied(model, caller, classId, 'READ');
  const locked = references ? [] : tagsDenied(model, caller, classId, 'UPDATE');
  const refused = error instanceof ApiError ? error.details.field : undefined;
  return (references ?? [...model.tagReferences(classId).values()])
    .filter(({ tagName, technical, mandatory }) => !hidden.includes(tagName) && (!technical || mandatory))
    .toSorted((a, b) => (a.order ?? 0) - (b.order ?? 0))
    .map((reference) => {
      const { tagName, mandatory, multivalued, readonly, descriptions } = reference;
      const field = openField(model, caller, tagName, classId, tags);
      const frozen = tags.some((tag) => tag.name === tagName && tag.readOnly);
      const type = model.tagClasses.get(tagName)?.type ?? 'STRING';
      const constraints = references
        ? constraintsOf(type, reference)
        : constraintsIn(model, classId, tagName);
      const notes = [labelIn(descriptions), describeConstraints(type, constraints)].filter(Boolean);
      const held = stored && tagValues({ tags: stored }, tagName);
      return (
        <ValueInput
          key={tagName}
          field={field}
          label={field.label}
          description={notes.join(' ') || undefined}
          required={mandatory && held?.length !== 0}
          withAsterisk={mandatory}
          multiple={!!multivalued || (held?.length ?? 0) > 1}
          readOnly={readOnly || !!readonly || frozen || locked.includes(tagName)}
          error={refused === tagName}
          values={tagValues({ tags }, tagName)}
          onChange={(values) => onChange(withTag(tags, tagName, values))}
        />
      );
    });
}
