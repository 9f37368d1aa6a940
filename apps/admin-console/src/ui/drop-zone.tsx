import { Button, FileButton, Group, Progress, Stack, Text } from '@mantine/core';
import { IconUpload } from '@tabler/icons-react';
import { useRef, useState, type ReactNode } from 'react';

interface DropZoneProps {
  onFiles: (files: File[]) => void;
  /** The fraction sent, while an upload is under way. */
  progress?: number;
  accept?: string;
  single?: boolean;
}

export function DropZone({ onFiles, progress, accept, single }: DropZoneProps): ReactNode {
  const [over, setOver] = useState(false);
  const reset = useRef<() => void>(null);
  const busy = progress !== undefined;

  function take(files: File[]): void {
    if (files.length > 0 && !busy) onFiles(single ? files.slice(0, 1) : files);
    // Otherwise the same file could not be chosen again after a refusal.
    reset.current?.();
  }

  return (
    <Stack
      gap="xs"
      p="md"
      bdrs={6}
      bd={`1px dashed var(${over ? '--mantine-primary-color-filled' : '--mantine-color-default-border'})`}
      bg={over ? 'var(--mantine-primary-color-light)' : 'var(--sepal-surface)'}
      onDragOver={(event) => {
        event.preventDefault();
        setOver(true);
      }}
      onDragLeave={() => setOver(false)}
      onDrop={(event) => {
        event.preventDefault();
        setOver(false);
        take([...event.dataTransfer.files]);
      }}
    >
      <Group justify="center" gap="xs">
        <IconUpload />
        <Text c="dimmed">Drop {single ? 'a file' : 'files'} here, or</Text>
        <FileButton
          multiple={!single}
          accept={accept}
          resetRef={reset}
          onChange={(chosen) => take([chosen ?? []].flat())}
        >
          {(button) => (
            <Button {...button} variant="default" size="xs" disabled={busy}>
              Choose {single ? 'a file' : 'files'}
            </Button>
          )}
        </FileButton>
      </Group>
      {busy && <Progress value={progress * 100} animated={progress === 1} aria-label="Upload progress" />}
    </Stack>
  );
}
