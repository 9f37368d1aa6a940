import { SimpleGrid } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Paging } from '#connectors';
import { Choice, OptionalInteger, OptionalText } from '../parts/inputs.js';

const TYPES = {
  NONE: 'None',
  PAGE: 'By page number',
  OFFSET: 'By offset',
  CURSOR: 'By cursor',
  LINK: 'By Link header',
};

interface PagingInputsProps {
  value: Paging | undefined;
  onChange: (paging: Paging | undefined) => void;
}

export function PagingInputs({ value, onChange }: PagingInputsProps): ReactNode {
  // The server fills in what is left out.
  const patch = (changes: Partial<Paging>): void => onChange({ ...value, ...changes } as Paging);
  const type = value?.type ?? 'NONE';
  return (
    <SimpleGrid cols={2} spacing="xs" verticalSpacing="xs">
      <Choice
        label="Paging"
        labels={TYPES}
        value={type}
        onChange={(next) =>
          next === 'NONE'
            ? onChange(undefined)
            : patch({ type: next, parameter: undefined, start: undefined, cursor: undefined })
        }
      />
      {value && (
        <>
          <OptionalText
            label="List in a page"
            placeholder="Such as data.items"
            value={value.items}
            onChange={(items) => patch({ items })}
          />
          {type !== 'LINK' && (
            <OptionalText
              label="Query parameter"
              placeholder={type.toLowerCase()}
              value={value.parameter}
              onChange={(parameter) => patch({ parameter })}
            />
          )}
          {type === 'CURSOR' && (
            <OptionalText
              label="Next cursor in a page"
              placeholder="Such as meta.next"
              value={value.cursor}
              onChange={(cursor) => patch({ cursor })}
            />
          )}
          {(type === 'PAGE' || type === 'OFFSET') && (
            <OptionalInteger
              label="Starts at"
              min={0}
              placeholder={type === 'PAGE' ? '1' : '0'}
              value={value.start}
              onChange={(start) => patch({ start })}
            />
          )}
          <OptionalInteger
            label="Page size"
            min={1}
            value={value.size}
            onChange={(size) => patch({ size })}
          />
          <OptionalText
            label="Size parameter"
            placeholder="limit"
            value={value.sizeParameter}
            onChange={(sizeParameter) => patch({ sizeParameter })}
          />
          <OptionalInteger
            label="Most pages"
            min={1}
            value={value.maxPages}
            onChange={(maxPages) => patch({ maxPages })}
          />
        </>
      )}
    </SimpleGrid>
  );
}
