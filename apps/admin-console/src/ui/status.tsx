import { Tooltip } from '@mantine/core';
import type { ReactNode } from 'react';
import { formatAgo, formatDateTime } from './format.js';

export type Tone = 'neutral' | 'good' | 'warning' | 'bad' | 'info';

/** A small label for a state or a kind. */
export function Status({ tone = 'neutral', children }: { tone?: Tone; children: ReactNode }): ReactNode {
  return (
    <span className="status" data-tone={tone}>
      {children}
    </span>
  );
}

export function Ago({ date }: { date: string }): ReactNode {
  return (
    <Tooltip label={formatDateTime(date)}>
      <span>{formatAgo(date)}</span>
    </Tooltip>
  );
}
