import { Box, Button, Group, Select, Stack, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import { api, path } from '../../api/client.js';
import type { VersionSeries } from '../../api/components.js';
import { useAction, useGet } from '../../api/queries.js';
import { CodeDiff } from '../../editor/code-editor.js';
import { confirmAction } from '../../ui/confirm.js';
import { formatDateTime } from '../../ui/format.js';
import { Empty, Loaded } from '../../ui/states.js';
import { readScript, type HandlerDraft } from './registration.js';

export function VersionsTab({
  draft: { id, script },
  onRestored,
}: {
  draft: HandlerDraft;
  onRestored: () => void;
}): ReactNode {
  const series = useGet<VersionSeries>(path`/documents/${id}/versions`);
  const versions = (series.data?.versions ?? [])
    .map(({ Document }) => Document)
    .filter(({ versionLabel }) => versionLabel)
    .toReversed();
  const [chosenId, setChosenId] = useState<string | null>(null);
  const chosen =
    versions.find((version) => version.id === chosenId) ??
    versions.find(({ currentVersion }) => !currentVersion) ??
    versions[0];
  const old = useQuery({
    queryKey: ['script', id, chosen?.id],
    queryFn: () => readScript(id, chosen),
    enabled: !!chosen,
  });
  const restore = useAction(
    (versionId: string) => api.post(path`/documents/${id}/versions/${versionId}/revert`),
    { done: 'The version is restored', onDone: onRestored },
  );

  if (!chosen)
    return (
      <Loaded query={series}>
        {() => (
          <Empty title="No versions yet">One is kept each time the script or the filter is saved.</Empty>
        )}
      </Loaded>
    );
  const options = versions.map(({ id: value, versionLabel = '', data, currentVersion }) => ({
    value,
    label: `${versionLabel}${currentVersion ? ' (live)' : ''} · ${formatDateTime(data.lastUpdateDate)} · ${data.lastUpdateUser}`,
  }));
  const askToRestore = (): void =>
    confirmAction({
      title: `Restore version ${chosen.versionLabel ?? ''}?`,
      message:
        'Its script, filter and settings go live at once, and unsaved changes are dropped. The other versions are kept.',
      verb: 'Restore',
      harmless: true,
      onConfirm: () => restore.mutate(chosen.id),
    });

  return (
    <Stack gap={0} h="100%" className="divided">
      <Group gap="xs" p="xs" wrap="nowrap">
        <Text c="dimmed" flex="none">
          Changes since
        </Text>
        <Select
          aria-label="Version"
          flex={1}
          allowDeselect={false}
          data={options}
          value={chosen.id}
          onChange={setChosenId}
        />

        <Button
          variant="default"
          disabled={chosen.currentVersion}
          loading={restore.isPending}
          onClick={askToRestore}
        >
          Restore
        </Button>
      </Group>
      <Box flex={1} mih={0}>
        <Loaded query={old}>{(before) => <CodeDiff before={before} after={script} />}</Loaded>
      </Box>
    </Stack>
  );
}
