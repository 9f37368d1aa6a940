import { Button, Text, UnstyledButton } from '@mantine/core';
import { IconX } from '@tabler/icons-react';
import { useState, type ReactNode } from 'react';
import type { Category } from '#domain';
import { useSearch } from '../../api/search.js';
import { formatValue, type Field } from '../../fields/fields.js';
import { selectionOf, type SearchState } from './search-state.js';

const STEP = 6;

interface FacetProps {
  category: Category;
  state: SearchState;
  field: Field;
  onPick: (value: string | null) => void;
}

/** The values of a field among the results. Its own choice is left out of its counts, so that others stay on offer. */
export function Facet({ category, state, field, onPick }: FacetProps): ReactNode {
  const [most, setMost] = useState(STEP);
  const picked = state.picks.get(field.name);
  const others = new Map([...state.picks].filter(([name]) => name !== field.name));
  const request = {
    ...selectionOf({ ...state, picks: others }, category),
    aggregation: { field: field.name },
    max: 0,
  };
  const buckets = useSearch(category, request).data?.buckets ?? [];
  const shown = buckets.filter(({ name }, at) => at < most || name === picked);
  if (picked !== undefined && !shown.some(({ name }) => name === picked))
    shown.push({ name: picked, count: 0, children: [] });

  return (
    <div role="group" aria-label={`By ${field.label}`}>
      <Text size="xs" c="dimmed" fw={500} px={8} mb={2}>
        {field.label}
      </Text>
      {shown.length === 0 && (
        <Text size="xs" c="dimmed" px={8}>
          No values
        </Text>
      )}
      {shown.map(({ name, count }) => (
        <UnstyledButton
          key={name}
          className="nav-link"
          aria-pressed={name === picked}
          onClick={() => onPick(name === picked ? null : name)}
        >
          <Text span inherit truncate flex={1}>
            {formatValue(field, name)}
          </Text>
          {name === picked ? (
            <IconX />
          ) : (
            <Text span size="xs" c="dimmed">
              {count.toLocaleString()}
            </Text>
          )}
        </UnstyledButton>
      ))}
      {buckets.length > most && (
        <Button variant="subtle" size="compact-xs" onClick={() => setMost(most + 3 * STEP)}>
          Show more
        </Button>
      )}
    </div>
  );
}
