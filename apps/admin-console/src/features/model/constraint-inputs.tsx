import { Checkbox, Group, Select, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { suitsType, type TagReference, type TagType, type ValueConstraint } from '#domain';

const FORMATS = [
  { value: 'email', label: 'Email address' },
  { value: 'url', label: 'URL' },
  { value: 'uuid', label: 'UUID' },
  { value: 'iban', label: 'IBAN' },
];

interface ConstraintInputsProps {
  type: TagType;
  row: TagReference;
  patch: (changes: Partial<TagReference>) => void;
  /** The reasons of an answer cannot be unique. */
  mayBeUnique: boolean;
}

const textOf = (given: unknown): string =>
  typeof given === 'string' || typeof given === 'number' ? String(given) : '';

/** A number where that reads back as it was typed. Other text stays text, so that `1.` can be typed on. */
function valueOf(text: string): string | number | undefined {
  if (text === '') return undefined;
  return Number.isFinite(Number(text)) && String(Number(text)) === text ? Number(text) : text;
}

/** The constraints that suit a tag's type, and any other that it has, so that it can be cleared. */
export function ConstraintInputs({ type, row, patch, mayBeUnique }: ConstraintInputsProps): ReactNode {
  const isShown = (key: ValueConstraint): boolean => suitsType(key, type) || row[key] !== undefined;
  const limit = (key: ValueConstraint, label: string): ReactNode =>
    isShown(key) && (
      <TextInput
        label={label}
        placeholder={type === 'DATE' ? 'Such as 2026-01-31' : 'None'}
        value={textOf(row[key])}
        onChange={(event) => patch({ [key]: valueOf(event.target.value) })}
      />
    );
  return (
    <>
      <Group grow gap="xs" align="flex-start">
        {isShown('format') && (
          <Select
            label="Format"
            placeholder="Any text"
            clearable
            data={
              !textOf(row.format) || FORMATS.some(({ value }) => value === row.format)
                ? FORMATS
                : [...FORMATS, textOf(row.format)]
            }
            value={textOf(row.format) || null}
            onChange={(format) => patch({ format: format ?? undefined })}
          />
        )}
        {limit('minLength', 'Least length')}
        {limit('maxLength', 'Greatest length')}
        {limit('minimum', type === 'DATE' ? 'Earliest' : 'Minimum')}
        {limit('maximum', type === 'DATE' ? 'Latest' : 'Maximum')}
      </Group>
      {mayBeUnique && (
        <Checkbox
          size="xs"
          label="Unique in this class and those that extend it"
          checked={row.unique === true}
          onChange={(event) => patch({ unique: event.target.checked || undefined })}
        />
      )}
    </>
  );
}
