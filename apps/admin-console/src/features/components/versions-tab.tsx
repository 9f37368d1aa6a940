import { Button, Group, TextInput } from '@mantine/core';
import { IconDownload, IconTrash } from '@tabler/icons-react';
import { useState, type ReactNode } from 'react';
import type { Component } from '#domain';
import { api, path } from '../../api/client.js';
import type { VersionSeries } from '../../api/components.js';
import { useAction, useGet } from '../../api/queries.js';
import { confirmAction } from '../../ui/confirm.js';
import { DataTable, type Column } from '../../ui/data-table.js';
import { formatDateTime } from '../../ui/format.js';
import { IconButton } from '../../ui/icon-button.js';
import { Loaded } from '../../ui/states.js';
import { Status } from '../../ui/status.js';
import type { TabProps } from './files-tab.js';
import { downloadFile } from './preview.js';

export function VersionsTab({ component: { id }, may }: TabProps): ReactNode {
  const route = path`/documents/${id}/versions`;
  const series = useGet<VersionSeries>(route);
  const [label, setLabel] = useState('');
  const promote = useAction((sent: string) => api.post(route, sent).then(() => sent), {
    done: 'The version is kept',
    onDone: (sent) => setLabel((typed) => (typed === sent ? '' : typed)),
  });
  const revert = useAction((version: Component) => api.post(route + path`/${version.id}/revert`), {
    done: 'The version is restored',
  });
  const remove = useAction((version: Component) => api.delete(route + path`/${version.id}`), {
    done: 'The version is deleted',
  });
  const download = useAction(async ({ files = [] }: Component) => {
    for (const file of files) await downloadFile(id, file);
  });

  function actionsOn(version: Component): ReactNode {
    const { versionLabel, currentVersion, files = [] } = version;
    const restoring = {
      title: `Restore version ${versionLabel ?? ''}?`,
      message: 'Its name, tags and files replace the present ones. The present files stay, as a version.',
      verb: 'Restore',
      harmless: true,
    };
    const deleting = { title: `Delete version ${versionLabel ?? ''}?`, message: 'This cannot be undone.' };
    return (
      <Group gap={2} justify="flex-end" wrap="nowrap">
        {versionLabel && may('UPDATE') && (
          <Button
            size="compact-sm"
            variant={currentVersion ? 'subtle' : 'default'}
            onClick={() => confirmAction({ ...restoring, onConfirm: () => revert.mutate(version) })}
          >
            Restore
          </Button>
        )}
        {files.length > 0 && may('DOWNLOAD_CONTENT') && (
          <IconButton
            label="Download its files"
            icon={IconDownload}
            onClick={() => download.mutate(version)}
          />
        )}
        {versionLabel && may('DELETE') && (
          <IconButton
            label="Delete the version"
            icon={IconTrash}
            onClick={() => confirmAction({ ...deleting, onConfirm: () => remove.mutate(version) })}
          />
        )}
      </Group>
    );
  }
  const columns: Column<Component>[] = [
    {
      title: 'Version',
      cell: ({ versionLabel = 'Working copy', currentVersion }) => (
        <Group gap="xs" wrap="nowrap">
          {versionLabel}
          {currentVersion && <Status tone="good">Current</Status>}
        </Group>
      ),
    },
    {
      title: 'Changed',
      wrap: true,
      cell: ({ data }) => `${formatDateTime(data.lastUpdateDate)}, by ${data.lastUpdateUser}`,
    },
    { title: 'Actions', untitled: true, cell: actionsOn },
  ];

  return (
    <div className="divided">
      <Loaded query={series}>
        {({ versions }) => (
          <DataTable
            label="Versions"
            columns={columns}
            rows={versions.map(({ Document }) => Document).toReversed()}
            rowKey={(version) => version.id}
          />
        )}
      </Loaded>
      {may('UPDATE') && (
        <Group
          component="form"
          p="sm"
          gap="xs"
          onSubmit={(event) => {
            event.preventDefault();
            promote.mutate(label);
          }}
        >
          <TextInput
            aria-label="Label of the new version"
            placeholder="Label, such as 2.0"
            required
            value={label}
            onChange={(event) => setLabel(event.target.value)}
          />
          <Button type="submit" variant="default" loading={promote.isPending}>
            Keep as a version
          </Button>
        </Group>
      )}
    </div>
  );
}
