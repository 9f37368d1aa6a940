import { Button, Divider, Group, Select } from '@mantine/core';
import { IconApi, IconPlus, IconTrash } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { confirmAction } from '../../../ui/confirm.js';
import { IconButton } from '../../../ui/icon-button.js';
import { Empty } from '../../../ui/states.js';
import { RunsButton } from '../../runs/run-links.js';
import type { ConnectorFormProps } from './connector.js';
import { MethodForm } from './method-form.js';

interface MethodsTabProps extends ConnectorFormProps {
  /** The place of the method on show. Its id would not do, as that is being edited. */
  at: number;
  onSelect: (at: number, id?: string) => void;
}

export function MethodsTab({ value: { methods }, patch, saved, at, onSelect }: MethodsTabProps): ReactNode {
  const method = methods[at];
  function add(): void {
    patch({ methods: [...methods, { id: '', type: 'ACTION' }] });
    onSelect(methods.length);
  }
  function remove(): void {
    patch({ methods: methods.toSpliced(at, 1) });
    onSelect(0);
  }
  const addButton = (
    <Button variant="default" leftSection={<IconPlus />} onClick={add}>
      Add method
    </Button>
  );
  if (!method)
    return (
      <Empty icon={IconApi} title="No method yet" action={addButton}>
        A method is one call to the API, or one webhook that it sends here.
      </Empty>
    );

  const askToRemove = (): void =>
    confirmAction({
      title: `Remove the method ${method.id}?`,
      message: 'It goes, with its script, when you save the connector.',
      verb: 'Remove',
      onConfirm: remove,
    });
  return (
    <>
      <Group gap="xs" wrap="nowrap">
        <Select
          aria-label="Method to edit"
          flex={1}
          allowDeselect={false}
          data={methods.map(({ id }, place) => ({ value: String(place), label: id || 'New method' }))}
          value={String(at)}
          onChange={(place) => onSelect(Number(place), methods[Number(place)]?.id)}
        />
        {addButton}
        {saved?.methods.some(({ id }) => id === method.id) && (
          <RunsButton handler={`connector:${saved.id}/${method.id}`} />
        )}
        <IconButton label="Remove the method" icon={IconTrash} onClick={method.id ? askToRemove : remove} />
      </Group>
      <Divider color="var(--sepal-line)" />
      <MethodForm
        key={at}
        method={method}
        saved={saved}
        patch={(changes) => patch({ methods: methods.with(at, { ...method, ...changes }) })}
      />
    </>
  );
}
