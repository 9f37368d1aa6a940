import { Anchor, Box, Fieldset, Group, Input, Stack, Text } from '@mantine/core';
import { IconPaperclip, IconX } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import {
  byId,
  type Attachment,
  type ChildDefinition,
  type Component,
  type Model,
  type Permission,
} from '#domain';
import { componentLink, componentRoute } from '../../api/categories.js';
import { updateComponent } from '../../api/components.js';
import { labelOf, useModel } from '../../api/model.js';
import { useAction, useGet } from '../../api/queries.js';
import { ComponentPicker } from '../../fields/component-picker.js';
import { IconButton } from '../../ui/icon-button.js';
import { Empty } from '../../ui/states.js';
import type { TabProps } from '../components/files-tab.js';
import { Preview } from '../components/preview.js';
import { useComponentNames } from '../runs/use-component-names.js';

function slotsOf(model: Model, classId: string, attachments: Attachment[]): ChildDefinition[] {
  const declared = byId(
    model
      .lineage(classId)
      .toReversed()
      .flatMap(({ children = [] }) => children),
  );
  const others = attachments
    .filter(({ id }) => !declared.has(id))
    .map(({ id, category }) => ({ id, category, readonly: true }));
  return [...declared.values(), ...others];
}

interface AttachmentsProps {
  classId: string;
  attachments: Attachment[];
  /** Absent when they cannot be changed. */
  onChange?: (attachments: Attachment[]) => void;
}

/** A task's slots, with what each holds. */
export function Attachments({ classId, attachments, onChange }: AttachmentsProps): ReactNode {
  const nameOf = useComponentNames(
    attachments.flatMap(({ category, componentIds }) =>
      componentIds.map((component) => ({ objectType: category, component })),
    ),
  );
  return slotsOf(useModel(), classId, attachments).map((slot) => {
    const attachment = attachments.find(({ id }) => id === slot.id);
    const category = attachment?.category ?? slot.category ?? 'DOCUMENT';
    const ids = attachment?.componentIds ?? [];
    const editable = onChange !== undefined && (!slot.readonly || ids.length === 0);
    const hold = (componentIds: string[]): void =>
      onChange?.([
        ...attachments.filter((other) => other !== attachment),
        { ...attachment, id: slot.id, category, componentIds },
      ]);
    return (
      <Stack key={slot.id} gap={4}>
        <Input.Label labelElement="div">{labelOf(slot)}</Input.Label>
        {ids.map((id) => (
          <Group key={id} gap={6} wrap="nowrap">
            <IconPaperclip />
            <Anchor component={Link} to={componentLink({ category, id })} truncate>
              {nameOf({ objectType: category, component: id }) ?? id}
            </Anchor>
            {editable && (
              <IconButton
                label="Detach"
                icon={IconX}
                size="sm"
                ml="auto"
                onClick={() => hold(ids.filter((other) => other !== id))}
              />
            )}
          </Group>
        ))}
        {editable && (ids.length === 0 || slot.multivalued) && (
          <ComponentPicker
            key={ids.length}
            bare
            label={`Attach to ${labelOf(slot)}`}
            category={category}
            classId={slot.classId === '*' ? undefined : slot.classId}
            onChange={({ value }) => hold([...new Set([...ids, value])])}
          />
        )}
        {!editable && ids.length === 0 && <Text c="dimmed">Nothing attached</Text>}
      </Stack>
    );
  });
}

/** The first file of a document, as far as the user may see it. */
function AttachedPreview({ id }: { id: string }): ReactNode {
  const route = componentRoute({ category: 'DOCUMENT', id });
  const visible =
    useComponentNames([{ objectType: 'DOCUMENT', component: id }])({
      objectType: 'DOCUMENT',
      component: id,
    }) !== undefined;
  const file = useGet<Component[]>(route, { enabled: visible }).data?.[0]?.files?.[0];
  const readable = useGet<Permission[]>(`${route}/permissions`, { enabled: visible }).data?.includes(
    'READ_CONTENT',
  );
  return (
    file &&
    readable && (
      <Box>
        <Preview documentId={id} file={file} />
      </Box>
    )
  );
}

export function AttachmentsTab({ component, may }: TabProps): ReactNode {
  const { attachments = [], data } = component;
  const save = useAction((next: Attachment[]) => updateComponent({ ...component, attachments: next }), {
    done: 'Saved',
  });
  const first = attachments.find(
    ({ category, componentIds }) => category === 'DOCUMENT' && componentIds.length > 0,
  )?.componentIds[0];
  if (slotsOf(useModel(), data.classId, attachments).length === 0)
    return <Empty icon={IconPaperclip} title="This task takes no attachments" />;
  return (
    <div className="divided">
      {/* A second change would start from the task as it was before the first, and be refused. */}
      <Fieldset variant="unstyled" disabled={save.isPending} miw={0}>
        <Stack p="sm" gap="sm">
          <Attachments
            classId={data.classId}
            attachments={attachments}
            onChange={may('UPDATE') && may('UPDATE_CONTENT') ? save.mutate : undefined}
          />
        </Stack>
      </Fieldset>
      {first && <AttachedPreview id={first} />}
    </div>
  );
}
