import { Button, Group, Paper, Stack, Text, Title } from '@mantine/core';
import { useHotkeys } from '@mantine/hooks';
import { IconPlayerPlay } from '@tabler/icons-react';
import { useRef, type ReactNode } from 'react';

interface TrialPanelProps {
  title: string;
  /** Whether it has effects. */
  note: string;
  verb: string;
  disabled?: boolean;
  running: boolean;
  onRun: () => void;
  inputs: ReactNode;
  /** What came of it. */
  children: ReactNode;
}

/** The side of an editor, in which what is edited is run. */
export function TrialPanel(props: TrialPanelProps): ReactNode {
  const { title, note, verb, disabled, running, onRun, inputs, children } = props;
  const form = useRef<HTMLFormElement>(null);
  useHotkeys([['mod+Enter', () => form.current?.requestSubmit()]], [], true);
  return (
    <Paper
      withBorder
      component="form"
      ref={form}
      aria-label={title}
      display="flex"
      style={{ flexDirection: 'column', overflow: 'clip' }}
      onSubmit={(event) => {
        event.preventDefault();
        if (!disabled && !running) onRun();
      }}
    >
      <div className="panel-head">
        <Group gap="xs">
          <Title order={2} size="h3">
            {title}
          </Title>
          <Text size="xs" c="dimmed">
            {note}
          </Text>
        </Group>
        <Button
          type="submit"
          size="compact-sm"
          variant="light"
          leftSection={<IconPlayerPlay />}
          title="Ctrl+Enter"
          disabled={disabled}
          loading={running}
        >
          {verb}
        </Button>
      </div>
      <div className="divided" style={{ overflowY: 'auto' }}>
        <Stack gap="xs" p="sm">
          {inputs}
        </Stack>
        <div aria-live="polite">{children}</div>
      </div>
    </Paper>
  );
}
