import { ActionIcon, Menu } from '@mantine/core';
import {
  IconArrowBackUp,
  IconDots,
  IconFileZip,
  IconLockOpen,
  IconTrash,
  IconTrashX,
} from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { useNavigate } from 'react-router';
import { categoryLink, componentRoute } from '../../api/categories.js';
import { api, requestBlob, saveFile } from '../../api/client.js';
import { changeStatus, restoreComponent } from '../../api/components.js';
import { useHasRole } from '../../api/me.js';
import { useAction } from '../../api/queries.js';
import { AFTER_SAVE, confirmAction } from '../../ui/confirm.js';
import type { TabProps } from './files-tab.js';

export function ComponentActions({ component, may }: TabProps): ReactNode {
  const { name, category, data } = component;
  const navigate = useNavigate();
  const binned = useHasRole('RECOVERYBIN_MANAGER') && data.status === 'DELETED';
  const reopens = useHasRole('ADMIN') && data.status === 'CLOSED';
  const leaving = { leaves: true, onDone: () => void navigate(categoryLink(category), AFTER_SAVE) };
  const bin = useAction(() => changeStatus(component, 'DELETED'), {
    ...leaving,
    done: 'Moved to the recovery bin',
  });
  const purge = useAction(() => api.delete(componentRoute(component)), {
    ...leaving,
    done: 'Deleted for good',
  });
  const restore = useAction(() => restoreComponent(component), { done: binned ? 'Restored' : 'Reopened' });
  const archive = useAction(async () =>
    saveFile(await requestBlob('GET', `${componentRoute(component)}/content/archive`), `${name}.zip`),
  );

  const askToBin = (): void =>
    confirmAction({
      title: `Move ${name} to the recovery bin?`,
      message: "The bin's managers can restore it.",
      verb: 'Move to the bin',
      onConfirm: bin.mutate,
    });
  const askToPurge = (): void =>
    confirmAction({
      title: `Delete ${name} for good?`,
      message: 'This cannot be undone.',
      onConfirm: purge.mutate,
    });
  const items = [
    {
      when: category === 'FOLDER' || category === 'VIRTUAL_FOLDER',
      label: 'Download as ZIP',
      icon: <IconFileZip />,
      act: () => archive.mutate(),
    },
    { when: binned, label: 'Restore', icon: <IconArrowBackUp />, act: () => restore.mutate() },
    { when: reopens, label: 'Reopen', icon: <IconLockOpen />, act: () => restore.mutate() },
    { when: may('DELETE'), label: 'Move to the bin', icon: <IconTrash />, act: askToBin },
    { when: binned || may('DELETE'), label: 'Delete for good', icon: <IconTrashX />, act: askToPurge },
  ].filter(({ when }) => when);

  if (items.length === 0) return null;
  return (
    <Menu>
      <Menu.Target>
        <ActionIcon variant="default" size={32} aria-label="More actions" loading={archive.isPending}>
          <IconDots />
        </ActionIcon>
      </Menu.Target>
      <Menu.Dropdown>
        {items.map(({ label, icon, act }) => (
          <Menu.Item key={label} leftSection={icon} onClick={act}>
            {label}
          </Menu.Item>
        ))}
      </Menu.Dropdown>
    </Menu>
  );
}
