import { Accordion, Group, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Exchange } from '#connectors';
import { countOf, formatDuration } from '../../../ui/format.js';
import { Status, type Tone } from '../../../ui/status.js';
import type { Run } from '../../runs/run.js';

export interface CallReport extends Pick<Run, 'error' | 'logs'> {
  outcome: 'SUCCESS' | 'WARNING' | 'ERROR';
  response: unknown;
  exit: boolean | null;
  exchanges: Exchange[];
}

const SHOWN_LENGTH = 20_000;
const OUTCOMES: Record<CallReport['outcome'], { label: string; tone: Tone }> = {
  SUCCESS: { label: 'Success', tone: 'good' },
  WARNING: { label: 'Warning', tone: 'warning' },
  ERROR: { label: 'Error', tone: 'bad' },
};

function Block({ title, text }: { title: string; text: string }): ReactNode {
  const rest = text.length - SHOWN_LENGTH;
  return (
    <div>
      <Text size="xs" fw={600}>
        {title}
      </Text>
      <Text
        component="pre"
        className="mono verbatim"
        size="xs"
        tabIndex={0}
        p={6}
        mah={280}
        bdrs={4}
        bg="var(--sepal-surface)"
        style={{ overflowY: 'auto' }}
      >
        {text.slice(0, SHOWN_LENGTH)}
        {rest > 0 && `\n… and ${countOf(rest, 'more character')}`}
      </Text>
    </div>
  );
}

/** A message as HTTP writes it. The body is left as it was sent. */
function messageText(
  start: string,
  { headers, body }: Pick<Exchange['request'], 'headers' | 'body'>,
): string {
  return [start, ...headers.map((header) => header.join(': ')), ...(body ? ['', body] : [])].join('\n');
}

function ExchangeItem({ exchange, value }: { exchange: Exchange; value: string }): ReactNode {
  const { purpose, request, response, error, durationMs } = exchange;
  return (
    <Accordion.Item value={value}>
      <Accordion.Control>
        <Group component="span" gap={6} wrap="nowrap">
          <Status tone={response && response.status < 400 ? 'good' : 'bad'}>
            {response?.status ?? 'No reply'}
          </Status>
          {purpose === 'AUTHENTICATION' && <Status>Sign-in</Status>}
          <Text span truncate flex={1} size="xs" className="mono">
            {request.method} {request.url.replace(/^https?:\/\/[^/]+/, '')}
          </Text>
          <Text span size="xs" c="dimmed" mr={4}>
            {formatDuration(durationMs)}
          </Text>
        </Group>
      </Accordion.Control>
      <Accordion.Panel>
        <Stack gap={6}>
          <Block title="Request" text={messageText(`${request.method} ${request.url}`, request)} />
          <Block
            title="Response"
            text={response ? messageText(String(response.status), response) : (error ?? 'None')}
          />
        </Stack>
      </Accordion.Panel>
    </Accordion.Item>
  );
}

export function CallResults({ report }: { report: CallReport }): ReactNode {
  const { outcome, response, exit, error, logs, exchanges } = report;
  const { label, tone } = OUTCOMES[outcome];
  // The last request of a failed call is the one that failed.
  const opened =
    outcome === 'ERROR' ? exchanges.length - 1 : exchanges.findIndex(({ purpose }) => purpose === 'CALL');
  return (
    <div className="divided">
      <Group gap={6} p="sm" bg="var(--sepal-surface)">
        <Text fw={600} mr="auto">
          {countOf(exchanges.length, 'request')}
        </Text>
        {exit !== null && <Status>Exit: {String(exit)}</Status>}
        <Status tone={tone}>{label}</Status>
      </Group>
      {error && (
        <Text p="sm" className="verbatim" c="var(--mantine-color-error)">
          {error.message}
          {error.line !== undefined && ` (line ${error.line})`}
        </Text>
      )}
      {exchanges.length > 0 && (
        <Accordion
          multiple
          defaultValue={[String(opened)]}
          styles={{
            item: { borderColor: 'var(--sepal-line)' },
            control: { paddingInline: 12 },
            label: { paddingBlock: 8 },
            content: { padding: '0 12px 12px' },
          }}
        >
          {exchanges.map((exchange, at) => (
            <ExchangeItem key={at} value={String(at)} exchange={exchange} />
          ))}
        </Accordion>
      )}
      <Stack gap={6} p="sm" bd={0}>
        {response !== null && <Block title="What the caller gets" text={JSON.stringify(response, null, 2)} />}
        {logs.length > 0 && (
          <Block title="Log" text={logs.map(({ level, message }) => `${level} ${message}`).join('\n')} />
        )}
      </Stack>
    </div>
  );
}
