import { Select, Text } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { useState, type ReactNode } from 'react';
import { REGISTRATION_CLASS, type Category } from '#domain';
import { classLabel, useModel, type Option } from '../api/model.js';
import { fieldOf, useSearch } from '../api/search.js';
import { allOf, condition } from './filter.js';

interface ComponentPickerProps {
  label: string;
  /** The label is a placeholder. */
  bare?: boolean;
  category: Category;
  classId?: string;
  value?: Option;
  onChange: (chosen: Option) => void;
}

/** Finds a component by part of its name. */
export function ComponentPicker({
  label,
  bare,
  category,
  classId,
  value,
  onChange,
}: ComponentPickerProps): ReactNode {
  const model = useModel();
  const [typed, setTyped] = useState('');
  const [text] = useDebouncedValue(typed === value?.label ? '' : typed.trim(), 200);
  const criteria = [
    classId
      ? condition('classid', 'EQUALS_TO', classId)
      : condition('classid', 'DIFFERENT', REGISTRATION_CLASS),
    ...(text ? [condition('name', 'CONTAINS', text)] : []),
  ];
  const rows = useSearch(category, { filterClauses: [allOf(criteria)] }).data?.results ?? [];
  const found = rows.map((row) => ({ value: row.id, label: fieldOf(row, 'name') ?? row.id }));
  const classes = new Map(rows.map((row) => [row.id, classLabel(model, fieldOf(row, 'classid') ?? '')]));
  return (
    <Select
      {...(bare ? { 'aria-label': label, placeholder: label } : { label, placeholder: 'Search by name' })}
      searchable
      allowDeselect={false}
      filter={({ options }) => options}
      data={value && !classes.has(value.value) ? [value, ...found] : found}
      renderOption={({ option }) => (
        <>
          <Text truncate flex={1}>
            {option.label}
          </Text>
          <Text size="xs" c="dimmed">
            {classes.get(option.value)}
          </Text>
        </>
      )}
      value={value?.value ?? null}
      searchValue={typed}
      onSearchChange={setTyped}
      onChange={(_id, option) => option && onChange({ value: option.value, label: option.label })}
    />
  );
}
