import { Box, Button, Group, Paper, SegmentedControl, Select, Stack, Text } from '@mantine/core';
import { IconPlus, IconX } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import type { Operator } from '#search';
import { useModel } from '../api/model.js';
import { humanize } from '../ui/format.js';
import { IconButton } from '../ui/icon-button.js';
import { fieldNamed, isNumeric, type Field } from './fields.js';
import { allOf, anyOf, condition, takesValues, type Clause, type Condition } from './filter.js';
import { ValueInput } from './value-input.js';

type Operators = Partial<Record<Operator, string>>;

const EQUALITY: Operators = { EQUALS_TO: 'is', DIFFERENT: 'is not' };
const PRESENCE: Operators = { EMPTY: 'is empty', NOT_EMPTY: 'is not empty' };
const TEXT: Operators = {
  CONTAINS: 'contains',
  NOT_CONTAINS: 'does not contain',
  ...EQUALITY,
  STARTS_WITH: 'starts with',
  ENDS_WITH: 'ends with',
};
const NUMBER: Operators = {
  ...EQUALITY,
  GREATER_THAN: 'is over',
  GREATER_THAN_OR_EQUALS_TO: 'is at least',
  LESS_THAN: 'is under',
  LESS_THAN_OR_EQUALS_TO: 'is at most',
  BETWEEN: 'is between',
};
const DATE: Operators = {
  GREATER_THAN_OR_EQUALS_TO: 'is on or after',
  GREATER_THAN: 'is after',
  LESS_THAN_OR_EQUALS_TO: 'is on or before',
  LESS_THAN: 'is before',
  BETWEEN: 'is between',
};
const DEEPEST = 4;

function operatorsFor(field: Field): Operators {
  const chosen = field.type === 'USER' || (field.choices && field.type !== 'FREELIST');
  return {
    ...(field.type === 'DATE' ? DATE : isNumeric(field) ? NUMBER : chosen ? EQUALITY : TEXT),
    ...PRESENCE,
  };
}

function blankOn(field: Field): Condition {
  return condition(field.name, Object.keys(operatorsFor(field))[0] as Operator);
}

interface BuilderProps<T> {
  fields: Field[];
  value: T;
  onChange: (value: T) => void;
  onRemove?: () => void;
}

function ConditionRow({ fields, value, onChange, onRemove }: Required<BuilderProps<Condition>>): ReactNode {
  const model = useModel();
  const { name, operator, values } = value;
  const field = fieldNamed(model, fields, name);
  const offered = fields.some((known) => known.name === name) ? fields : [...fields, field];
  const optionsWhere = (system: boolean): { value: string; label: string }[] =>
    offered.filter((one) => !!one.system === system).map((one) => ({ value: one.name, label: one.label }));
  const operators = { ...operatorsFor(field) };
  operators[operator] ??= humanize(operator).toLowerCase();
  // A long text is searched with a short one.
  const typed: Field = field.type === 'TEXT' ? { ...field, type: 'STRING' } : field;

  function setOperator(next: Operator): void {
    const kept = next === 'BETWEEN' || operator === 'BETWEEN' ? values.slice(0, 1).filter(Boolean) : values;
    onChange({ name, operator: next, values: takesValues(next) ? kept : [] });
  }
  const bound = (at: 0 | 1): ReactNode => (
    <Box flex="1 1 120px">
      <ValueInput
        aria-label={at === 0 ? 'From' : 'To'}
        field={typed}
        endOfDay={at === 1}
        values={values.slice(at, at + 1).filter(Boolean)}
        onChange={([text = '']) =>
          onChange({ ...value, values: [values[0] ?? '', values[1] ?? ''].with(at, text) })
        }
      />
    </Box>
  );

  return (
    <Group gap={6} wrap="nowrap" align="flex-start">
      <Group gap={6} flex={1} align="flex-start">
        <Select
          aria-label="Field"
          flex="0 1 165px"
          searchable
          allowDeselect={false}
          data={[
            { group: 'Fields', items: optionsWhere(true) },
            { group: 'Tags', items: optionsWhere(false) },
          ]}
          value={name}
          onChange={(next) => next && onChange(blankOn(fieldNamed(model, fields, next)))}
        />
        <Select
          aria-label="Operator"
          flex="0 1 145px"
          allowDeselect={false}
          data={Object.entries(operators).map(([key, label]) => ({ value: key, label }))}
          value={operator}
          onChange={(next) => setOperator(next as Operator)}
        />
        {operator === 'BETWEEN' && (
          <>
            {bound(0)}
            {bound(1)}
          </>
        )}
        {operator !== 'BETWEEN' && takesValues(operator) && (
          <Box flex="1 1 150px">
            <ValueInput
              aria-label="Value"
              field={typed}
              multiple={values.length > 1 || !!field.choices}
              endOfDay={operator === 'GREATER_THAN' || operator === 'LESS_THAN_OR_EQUALS_TO'}
              values={values}
              onChange={(next) => onChange({ ...value, values: next })}
            />
          </Box>
        )}
      </Group>
      <IconButton label="Remove condition" icon={IconX} mt={2} onClick={onRemove} />
    </Group>
  );
}

/** Nested AND and OR groups of typed conditions. */
export function FilterBuilder({
  fields,
  value,
  onChange,
  onRemove,
  depth = 1,
}: BuilderProps<Clause> & { depth?: number }): ReactNode {
  const { type, criteria, clauses } = value;
  const patch = (changes: Partial<Clause>): void => onChange({ ...value, ...changes });
  const blank = fields.slice(0, 1).map(blankOn);
  const adding = { variant: 'subtle', size: 'compact-sm', leftSection: <IconPlus /> };
  return (
    <Stack gap={6} role="group" aria-label={depth === 1 ? 'Filter' : 'Group of conditions'}>
      <Group gap={6}>
        <Text c="dimmed">Match</Text>
        <SegmentedControl
          size="xs"
          aria-label="How the conditions combine"
          data={[
            { value: 'AndClause', label: 'all' },
            { value: 'OrClause', label: 'any' },
          ]}
          value={type}
          onChange={(next) => patch({ type: next === 'OrClause' ? 'OrClause' : 'AndClause' })}
        />
        <Text c="dimmed" flex={1}>
          of these conditions
        </Text>
        {onRemove && <IconButton label="Remove group" icon={IconX} onClick={onRemove} />}
      </Group>
      {criteria.map((one, at) => (
        <ConditionRow
          key={at}
          fields={fields}
          value={one}
          onChange={(next) => patch({ criteria: criteria.with(at, next) })}
          onRemove={() => patch({ criteria: criteria.toSpliced(at, 1) })}
        />
      ))}
      {clauses.map((one, at) => (
        <Paper key={at} withBorder p="xs" bg="var(--sepal-surface)">
          <FilterBuilder
            fields={fields}
            value={one}
            depth={depth + 1}
            onChange={(next) => patch({ clauses: clauses.with(at, next) })}
            onRemove={() => patch({ clauses: clauses.toSpliced(at, 1) })}
          />
        </Paper>
      ))}
      <Group gap={4}>
        <Button {...adding} onClick={() => patch({ criteria: [...criteria, ...blank] })}>
          Add condition
        </Button>
        {depth < DEEPEST && (
          <Button
            {...adding}
            onClick={() =>
              patch({ clauses: [...clauses, type === 'AndClause' ? anyOf(blank) : allOf(blank)] })
            }
          >
            Add group
          </Button>
        )}
      </Group>
    </Stack>
  );
}
