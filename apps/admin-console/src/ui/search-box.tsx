import { TextInput, type TextInputProps } from '@mantine/core';
import { IconSearch } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { useDebouncedDraft } from './use-debounced-draft.js';

interface SearchBoxProps extends Omit<TextInputProps, 'value' | 'onChange'> {
  /** Also its name for screen readers. */
  placeholder: string;
  value: string | null;
  /** Called after a pause in the typing. */
  onChange: (text: string) => void;
}

export function SearchBox({ value, onChange, ...input }: SearchBoxProps): ReactNode {
  const [text, setText] = useDebouncedDraft(value ?? '', onChange);
  return (
    <TextInput
      type="search"
      aria-label={input.placeholder}
      leftSection={<IconSearch />}
      {...input}
      value={text}
      onChange={(event) => setText(event.target.value)}
    />
  );
}
