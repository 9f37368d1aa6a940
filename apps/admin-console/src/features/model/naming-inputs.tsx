import { ActionIcon, Group, Popover, TextInput, type TextInputProps } from '@mantine/core';
import { IconLanguage } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import type { Labels } from '../../api/model.js';
import type { FormProps } from '../../ui/definitions-page.js';
import { RowList } from '../../ui/row-list.js';

interface LabelsInputProps extends Omit<TextInputProps, 'value' | 'onChange'> {
  value: Labels | undefined;
  onChange: (labels: Labels) => void;
}

/** Edits the first label in place, and the other languages behind a button. */
export function LabelsInput({ value: labels = [], onChange, ...input }: LabelsInputProps): ReactNode {
  const [first = { language: 'EN' }, ...others] = labels;
  const translations = (
    <Popover position="bottom-end" width={380} trapFocus returnFocus>
      <Popover.Target>
        <ActionIcon
          size="sm"
          aria-label="Translations"
          title="Translations"
          variant={others.length > 0 ? 'light' : 'subtle'}
        >
          <IconLanguage />
        </ActionIcon>
      </Popover.Target>
      <Popover.Dropdown>
        <RowList
          title="Translations"
          noun="language"
          rows={labels}
          onChange={onChange}
          blank={(): Labels[number] => ({ language: '', value: '' })}
        >
          {({ language = '', value = '' }, patch) => (
            <Group gap={6} wrap="nowrap">
              <TextInput
                aria-label="Language"
                placeholder="FR"
                w={60}
                value={language}
                onChange={(event) => patch({ language: event.target.value.toUpperCase() })}
              />
              <TextInput
                aria-label="Text"
                flex={1}
                value={value}
                onChange={(event) => patch({ value: event.target.value })}
              />
            </Group>
          )}
        </RowList>
      </Popover.Dropdown>
    </Popover>
  );
  return (
    <TextInput
      {...input}
      rightSection={translations}
      value={first.value ?? ''}
      onChange={({ target: { value } }) =>
        onChange(value || others.length > 0 ? [{ ...first, value }, ...others] : [])
      }
    />
  );
}

interface IdInputProps {
  value: { id: string };
  patch: (changes: { id: string }) => void;
  isNew: boolean;
}

/** An id is given once. */
export function IdInput({ value, patch, isNew }: IdInputProps): ReactNode {
  return (
    <TextInput
      label="Id"
      required={isNew}
      readOnly={!isNew}
      variant={isNew ? 'default' : 'filled'}
      autoComplete="off"
      data-autofocus={isNew || undefined}
      value={value.id}
      onChange={(event) => patch({ id: event.target.value })}
    />
  );
}

export function IdAndLabel(props: FormProps<{ id: string; displayNames?: Labels }>): ReactNode {
  const { value, patch } = props;
  return (
    <Group grow align="flex-start">
      <IdInput {...props} />
      <LabelsInput
        label="Label"
        value={value.displayNames}
        onChange={(displayNames) => patch({ displayNames })}
      />
    </Group>
  );
}
