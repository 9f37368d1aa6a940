import { Mark, Text } from '@mantine/core';
import { Fragment, type ReactNode } from 'react';
import type { Highlight } from '#search';

/** A passage, with the words that matched marked. */
export function Marked({ text, matches }: Pick<Highlight, 'text' | 'matches'>): ReactNode {
  return (
    <>
      {matches.map(({ start, end }, at) => (
        <Fragment key={start}>
          {text.slice(matches[at - 1]?.end ?? 0, start)}
          <Mark>{text.slice(start, end)}</Mark>
        </Fragment>
      ))}
      {text.slice(matches.at(-1)?.end ?? 0)}
    </>
  );
}

export function Passage({ label, highlight }: { label?: string; highlight: Highlight }): ReactNode {
  return (
    <Text size="xs" c="dimmed" maw={520} style={{ whiteSpace: 'normal', overflowWrap: 'anywhere' }}>
      {label && `${label}: `}
      <Marked {...highlight} />
    </Text>
  );
}
