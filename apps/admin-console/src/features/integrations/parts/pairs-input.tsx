import { Group, TextInput } from '@mantine/core';
import { useState, type ReactNode } from 'react';
import { RowList } from '../../../ui/row-list.js';
import { Choice } from './inputs.js';

const TYPES = { text: 'Text', json: 'JSON' };

interface Row {
  name: string;
  text: string;
  type: keyof typeof TYPES;
}

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Shows a fault under an input, and keeps its form from being submitted. */
export function refusing(fault: string | false): {
  error: string | false;
  ref: (input: HTMLInputElement | HTMLTextAreaElement | null) => void;
} {
  return { error: fault, ref: (input) => input?.setCustomValidity(fault || '') };
}

function rowsOf(pairs: Record<string, unknown> = {}): Row[] {
  return Object.entries(pairs).map(([name, value]) =>
    typeof value === 'string'
      ? { name, text: value, type: 'text' }
      : { name, text: JSON.stringify(value), type: 'json' },
  );
}

function isMalformed({ type, text }: Row): boolean {
  return type === 'json' && parseJson(text) === undefined;
}

function pairsOf(rows: Row[]): Record<string, unknown> | undefined {
  const entries = rows
    .filter(({ name }) => name !== '')
    .map(
      (row) => [row.name, row.type === 'json' && !isMalformed(row) ? parseJson(row.text) : row.text] as const,
    );
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

interface PairsInputProps<T> {
  title?: string;
  description?: string;
  noun: string;
  value: Record<string, T> | undefined;
  onChange: (pairs: Record<string, T> | undefined) => void;
  /** Values may be numbers, booleans, lists and objects too. */
  typed?: boolean;
  secret?: boolean;
}

/** Names with their values. The rows are kept here, since a half-typed one has no place in a record. */
export function PairsInput<T>({ value, onChange, typed, secret, ...list }: PairsInputProps<T>): ReactNode {
  const [edited, setEdited] = useState<Row[]>([]);
  const rows = JSON.stringify(pairsOf(edited)) === JSON.stringify(value) ? edited : rowsOf(value);
  function change(next: Row[]): void {
    setEdited(next);
    onChange(pairsOf(next) as Record<string, T> | undefined);
  }
  return (
    <RowList
      {...list}
      rows={rows}
      onChange={change}
      blank={(): Row => ({ name: '', text: '', type: 'text' })}
    >
      {(row, patch, at) => (
        <Group gap={6} wrap="nowrap" align="flex-start">
          <TextInput
            aria-label="Name"
            placeholder="Name"
            flex={2}
            required={row.text !== ''}
            value={row.name}
            onChange={({ target }) => patch({ name: target.value })}
            {...refusing(
              row.name !== '' && rows.findIndex(({ name }) => name === row.name) < at && 'Given twice',
            )}
          />
          <TextInput
            aria-label="Value"
            placeholder="Value"
            flex={3}
            {...(secret && { type: 'password', autoComplete: 'new-password', required: row.name !== '' })}
            value={row.text}
            onChange={({ target }) => patch({ text: target.value })}
            {...refusing(isMalformed(row) && 'Expected JSON, such as 12, true or [1, 2]')}
          />
          {typed && (
            <Choice
              aria-label="Type"
              w={76}
              withCheckIcon={false}
              labels={TYPES}
              value={row.type}
              onChange={(type) => patch({ type })}
            />
          )}
        </Group>
      )}
    </RowList>
  );
}
