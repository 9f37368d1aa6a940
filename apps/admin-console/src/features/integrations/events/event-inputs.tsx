import { Autocomplete, Select } from '@mantine/core';
import type { ReactNode } from 'react';
import { CATEGORIES, type Category, type NewEvent } from '#domain';
import { CATEGORY_INFO, CATEGORY_OPTIONS } from '../../../api/categories.js';
import type { Option } from '../../../api/model.js';
import { ComponentPicker } from '../../../fields/component-picker.js';
import { PairsInput } from '../parts/pairs-input.js';

export const MOST_SUGGESTIONS = 50;

export interface EventDraft {
  name: string;
  category?: Category;
  target?: Option;
  params?: Record<string, unknown>;
}

export function eventOf({ name, category, target, params }: EventDraft): NewEvent {
  if (category && !target)
    throw new Error(
      `Choose the ${CATEGORY_INFO[category].singular.toLowerCase()}, or set the target to None.`,
    );
  return { name: name.trim(), target: category && target && { category, id: target.value }, params };
}

interface EventInputsProps {
  value: EventDraft;
  patch: (changes: Partial<EventDraft>) => void;
  /** The names to suggest. */
  names: string[];
  /** Of the targets to offer. */
  classId?: string;
}

export function EventInputs({ value, patch, names, classId }: EventInputsProps): ReactNode {
  const { name, category, target, params } = value;
  return (
    <>
      <Autocomplete
        label="Event"
        required
        withAsterisk={false}
        data={names}
        limit={MOST_SUGGESTIONS}
        value={name}
        onChange={(next) => patch({ name: next })}
      />
      <Select
        label="Target"
        allowDeselect={false}
        data={[{ value: '', label: 'None' }, ...CATEGORY_OPTIONS]}
        value={category ?? ''}
        onChange={(next) => patch({ category: CATEGORIES.find((one) => one === next), target: undefined })}
      />
      {category && (
        <ComponentPicker
          key={category}
          label={CATEGORY_INFO[category].singular}
          category={category}
          classId={classId}
          value={target}
          onChange={(chosen) => patch({ target: chosen })}
        />
      )}
      <PairsInput typed noun="parameter" value={params} onChange={(next) => patch({ params: next })} />
    </>
  );
}
