import { Checkbox, Group, Stack, Text, UnstyledButton } from '@mantine/core';
import { IconDownload, IconFile, IconLock, IconTrash } from '@tabler/icons-react';
import { useState, type ReactNode } from 'react';
import type { Component, DocumentFile, Permission } from '#domain';
import { api, path, request } from '../../api/client.js';
import { filesForm } from '../../api/components.js';
import { useAction } from '../../api/queries.js';
import { confirmAction } from '../../ui/confirm.js';
import { DropZone } from '../../ui/drop-zone.js';
import { formatSize } from '../../ui/format.js';
import { IconButton } from '../../ui/icon-button.js';
import { Empty, ErrorAlert } from '../../ui/states.js';
import { ReadingStatus, useReadings } from './file-readings.js';
import { downloadFile, Preview } from './preview.js';

export interface TabProps {
  component: Component;
  /** Whether the user has a permission, and the component's status allows its use. */
  may: (permission: Permission) => boolean;
}

export function FilesTab({ component: { id, files = [] }, may }: TabProps): ReactNode {
  const [chosenId, setChosenId] = useState<string>();
  const [replace, setReplace] = useState(false);
  const [progress, setProgress] = useState(0);
  const chosen = files.find((file) => file.id === chosenId) ?? files[0];
  const readings = useReadings(id, files.length > 0 && may('READ_CONTENT'));
  const reason = chosen && readings.get(chosen.id)?.reason;
  const upload = useAction(
    (added: File[]) => {
      setProgress(0);
      return request('POST', path`/documents/${id}/files`, {
        body: filesForm(added),
        query: { replace },
        onProgress: setProgress,
      });
    },
    { inline: true, done: 'Uploaded' },
  );
  const download = useAction((file: DocumentFile) => downloadFile(id, file));
  const remove = useAction((file: DocumentFile) => api.delete(path`/documents/${id}/files/${file.id}`), {
    done: 'The file is removed',
  });

  return (
    <div className="divided">
      {files.length > 0 && (
        <Stack gap={2} p={6}>
          {files.map((file) => (
            <Group key={file.id} gap={4} wrap="nowrap">
              <UnstyledButton
                className="nav-link"
                miw={0}
                aria-pressed={files.length > 1 && file === chosen}
                onClick={() => setChosenId(file.id)}
              >
                <IconFile />
                <Text span inherit truncate flex={1}>
                  {file.name}
                </Text>
                <ReadingStatus reading={readings.get(file.id)} />
                <Text span size="xs" miw={48} ta="right">
                  {formatSize(file.size)}
                </Text>
              </UnstyledButton>
              {may('READ_CONTENT') && may('DOWNLOAD_CONTENT') && (
                <IconButton
                  label={`Download ${file.name}`}
                  icon={IconDownload}
                  onClick={() => download.mutate(file)}
                />
              )}
              {may('DELETE_CONTENT') && (
                <IconButton
                  label={`Remove ${file.name}`}
                  icon={IconTrash}
                  onClick={() =>
                    confirmAction({
                      title: `Remove ${file.name}?`,
                      message: 'It is lost, unless a version of the document holds it.',
                      verb: 'Remove',
                      onConfirm: () => remove.mutate(file),
                    })
                  }
                />
              )}
            </Group>
          ))}
          {reason && (
            <Text size="xs" c="dimmed" px={8} py={4}>
              {reason}
            </Text>
          )}
        </Stack>
      )}
      <div>
        {!chosen && <Empty icon={IconFile} title="No files" />}
        {chosen &&
          (may('READ_CONTENT') ? (
            <Preview documentId={id} file={chosen} />
          ) : (
            <Empty icon={IconLock} title="You may not read the files" />
          ))}
      </div>
      {(may('UPDATE_CONTENT') || may('ADD_CONTENT')) && (
        <Stack p="sm" gap="xs">
          <ErrorAlert error={upload.error} />
          <DropZone onFiles={upload.mutate} progress={upload.isPending ? progress : undefined} />
          {chosen && may('UPDATE_CONTENT') && (
            <Checkbox
              size="xs"
              label="New files replace the present ones"
              checked={replace}
              onChange={(event) => setReplace(event.target.checked)}
            />
          )}
        </Stack>
      )}
    </div>
  );
}
