import { ActionIcon, Button, Checkbox, Group, Popover, Select, Stack, Text, TextInput } from '@mantine/core';
import { IconAdjustmentsHorizontal, IconLock } from '@tabler/icons-react';
import { useState, type KeyboardEvent, type ReactNode } from 'react';
import { constraintsOf, describeConstraints, type TagReference } from '#domain';
import { api } from '../../api/client.js';
import { useModel } from '../../api/model.js';
import { useAction } from '../../api/queries.js';
import { RowList } from '../../ui/row-list.js';
import { ErrorAlert } from '../../ui/states.js';
import { AclEntries } from '../access/acl-entries.js';
import { ConstraintInputs } from './constraint-inputs.js';
import { LabelsInput } from './naming-inputs.js';
import { TYPE_LABELS, TYPE_OPTIONS } from './tag-types.js';

interface TagReferencesProps {
  title?: string;
  description?: string;
  noun: string;
  rows: TagReference[] | undefined;
  onChange: (rows: TagReference[]) => void;
  /** Offers to define a tag class on the spot. */
  defines?: boolean;
  /** They are the reasons of an answer. */
  ofAnswer?: boolean;
}

export function TagReferences({
  rows = [],
  onChange,
  defines,
  ofAnswer,
  ...list
}: TagReferencesProps): ReactNode {
  const ordered = rows.toSorted((a, b) => (a.order ?? 0) - (b.order ?? 0));
  const change = (next: TagReference[]): void => {
    const samePlaces =
      next.length === ordered.length && next.every((row, at) => row.order === ordered[at]?.order);
    onChange(samePlaces ? next : next.map((row, order) => ({ ...row, order })));
  };
  return (
    <RowList
      {...list}
      ordered
      rows={ordered}
      onChange={change}
      blank={(): TagReference => ({ tagName: '' })}
      actions={defines && <NewTagClass onCreated={(tagName) => change([...ordered, { tagName }])} />}
    >
      {(row, patch) => <ReferenceRow row={row} patch={patch} mayBeUnique={!ofAnswer} />}
    </RowList>
  );
}

function ReferenceRow({
  row,
  patch,
  mayBeUnique,
}: {
  mayBeUnique: boolean;
  row: TagReference;
  patch: (changes: Partial<TagReference>) => void;
}): ReactNode {
  const { tagClasses } = useModel();
  const [open, setOpen] = useState(false);
  const flag = (key: 'mandatory' | 'multivalued' | 'readonly' | 'technical', label: string): ReactNode => (
    <Checkbox
      size="xs"
      label={label}
      checked={row[key] ?? false}
      onChange={(event) => patch({ [key]: event.target.checked })}
    />
  );
  const type = tagClasses.get(row.tagName)?.type;
  const summary = type && describeConstraints(type, constraintsOf(type, row));
  return (
    <Stack gap={6}>
      <Group gap="sm" wrap="nowrap">
        <Select
          aria-label="Tag class"
          placeholder="Choose a tag class"
          flex={1}
          required
          searchable
          allowDeselect={false}
          data={[...tagClasses.keys()].sort()}
          value={row.tagName || null}
          onChange={(tagName) => tagName && patch({ tagName })}
        />
        <Text size="xs" c="dimmed" w={84} truncate>
          {type && TYPE_LABELS[type]}
        </Text>
        {flag('mandatory', 'Mandatory')}
        {flag('multivalued', 'Several values')}
        <ActionIcon
          aria-label="Options and access"
          title="Options and access"
          aria-expanded={open}
          variant={open ? 'light' : 'subtle'}
          onClick={() => setOpen(!open)}
        >
          {row.access?.length ? <IconLock /> : <IconAdjustmentsHorizontal />}
        </ActionIcon>
      </Group>
      {summary && !open && (
        <Text size="xs" c="dimmed" mt={-4}>
          {summary}
        </Text>
      )}
      {open && (
        <Stack gap="sm" p="sm" mb="xs" bdrs={6} bg="var(--sepal-surface)" bd="1px solid var(--sepal-line)">
          <Group grow gap="xs" align="flex-start">
            <TextInput
              label="Default"
              placeholder="A value, ${user.id} or ${dayDate}"
              value={row.defaultValue ?? ''}
              onChange={(event) => patch({ defaultValue: event.target.value || undefined })}
            />
            <TextInput
              label="Pattern"
              placeholder="That of the tag class"
              value={row.pattern ?? ''}
              onChange={(event) => patch({ pattern: event.target.value || undefined })}
            />
          </Group>
          {type && <ConstraintInputs type={type} row={row} patch={patch} mayBeUnique={mayBeUnique} />}
          <LabelsInput
            label="Help text"
            value={row.descriptions}
            onChange={(descriptions) => patch({ descriptions })}
          />
          <Group>
            {flag('readonly', 'Read-only in forms')}
            {flag('technical', 'Hidden in forms')}
          </Group>
          <AclEntries
            title="Access to this tag"
            description="The first rule that names a user decides, and a user whom none names does not see the tag. Without rules, the component's ACL alone decides."
            noun="access rule"
            permissions={['READ', 'UPDATE']}
            entries={row.access}
            onChange={(access) => patch({ access: access.length > 0 ? access : undefined })}
          />
        </Stack>
      )}
    </Stack>
  );
}

function NewTagClass({ onCreated }: { onCreated: (id: string) => void }): ReactNode {
  const [opened, setOpened] = useState(false);
  const [id, setId] = useState('');
  const [type, setType] = useState<string | null>('STRING');
  const create = useAction(() => api.post('/tagclass', [{ id, type }]), {
    inline: true,
    onDone() {
      onCreated(id);
      setOpened(false);
      setId('');
    },
  });
  const createOnEnter = ({ key }: KeyboardEvent): void => {
    if (key === 'Enter') create.mutate();
  };
  return (
    <Popover opened={opened} onChange={setOpened} width={300} position="bottom-start" trapFocus returnFocus>
      <Popover.Target>
        <Button variant="subtle" size="xs" onClick={() => setOpened(!opened)}>
          New tag class
        </Button>
      </Popover.Target>
      <Popover.Dropdown>
        <Stack gap="xs">
          <TextInput
            label="Tag name"
            placeholder="DueDate"
            value={id}
            onChange={(event) => setId(event.target.value)}
            onKeyDown={createOnEnter}
          />
          <Select
            label="Type"
            description="For a list of choices, go to Tag classes."
            allowDeselect={false}
            comboboxProps={{ withinPortal: false }}
            data={TYPE_OPTIONS.filter(({ value }) => !['CHOICELIST', 'ICON', 'CONDITIONAL'].includes(value))}
            value={type}
            onChange={setType}
          />
          <ErrorAlert error={create.error} />
          <Button disabled={!id} loading={create.isPending} onClick={() => create.mutate()}>
            Create and add
          </Button>
        </Stack>
      </Popover.Dropdown>
    </Popover>
  );
}
