import { Button, Group, Select, Stack, Text, TextInput } from '@mantine/core';
import { IconFile, IconX } from '@tabler/icons-react';
import { useState, type ReactNode } from 'react';
import { Link, useNavigate, useSearchParams } from 'react-router';
import {
  resolveDefault,
  type Attachment,
  type Category,
  type Component,
  type Model,
  type Tag,
} from '#domain';
import { CATEGORY_INFO, categoryLink, componentLink } from '../../api/categories.js';
import { api, only, request } from '../../api/client.js';
import { filesForm } from '../../api/components.js';
import { useMe } from '../../api/me.js';
import { optionsOf, useModel } from '../../api/model.js';
import { useAction } from '../../api/queries.js';
import { PrincipalInput } from '../../fields/principal-input.js';
import { TagInputs } from '../../fields/tag-inputs.js';
import { AFTER_SAVE, UnsavedGuard } from '../../ui/confirm.js';
import { DropZone } from '../../ui/drop-zone.js';
import { Form } from '../../ui/form.js';
import { formatSize } from '../../ui/format.js';
import { IconButton } from '../../ui/icon-button.js';
import { Page } from '../../ui/page.js';
import { ErrorAlert } from '../../ui/states.js';
import { useDraft } from '../../ui/use-draft.js';
import { Attachments } from '../tasks/attachments.js';
import { useCreatableClasses } from './use-creatable-classes.js';

const BLANK = {
  name: '',
  assignee: '',
  tags: [] as Tag[],
  files: [] as File[],
  attachments: [] as Attachment[],
};

/** What was typed for this class's tags, and their defaults for the rest. */
function tagsFor(model: Model, classId: string, typed: Tag[], userId: string, now: number): Tag[] {
  return [...model.tagReferences(classId).values()].flatMap(({ tagName: name, defaultValue, access }) => {
    // The server fills in a protected tag, which this user may not be allowed to send.
    const preset =
      defaultValue && !access?.length
        ? { name, value: [resolveDefault(defaultValue, userId, now)], readOnly: false }
        : [];
    return typed.find((tag) => tag.name === name) ?? preset;
  });
}

export function CreatePage({ category }: { category: Category }): ReactNode {
  const { singular, plural, route } = CATEGORY_INFO[category];
  const model = useModel();
  const me = useMe();
  const navigate = useNavigate();
  const classes = optionsOf(useCreatableClasses(category));
  const linked = useSearchParams()[0].get('class');
  const [classId, setClassId] = useState(
    (classes.find(({ value }) => value === linked) ?? classes[0])?.value ?? '',
  );
  const [openedAt] = useState(Date.now);
  const [progress, setProgress] = useState(0);
  const { value, patch, dirty } = useDraft(BLANK);
  const { name, files, assignee, attachments } = value;
  const tags = tagsFor(model, classId, value.tags, me.id, openedAt);

  async function send(): Promise<Component> {
    const component = {
      name,
      data: { classId },
      tags,
      ...(category === 'TASK' && { assignee, attachments }),
    };
    if (files.length === 0) return only(await api.post<Component[]>(route, [component]));
    const body = filesForm(files);
    body.append('document', JSON.stringify([component]));
    setProgress(0);
    return only(await request<Component[]>('POST', '/documents/unique', { body, onProgress: setProgress }));
  }
  const create = useAction(send, {
    inline: true,
    done: `The ${singular.toLowerCase()} is created`,
    onDone: (created) => void navigate(componentLink(created), AFTER_SAVE),
  });

  return (
    <Page title={`New ${singular.toLowerCase()}`} parent={{ label: plural, to: categoryLink(category) }}>
      <Form maw={560} onSubmit={create.mutate}>
        {category === 'DOCUMENT' && (
          <DropZone
            progress={create.isPending && files.length > 0 ? progress : undefined}
            onFiles={(added) => patch({ files: [...files, ...added], name: name || (added[0]?.name ?? '') })}
          />
        )}
        {files.map((file, at) => (
          <Group key={at} gap="xs" wrap="nowrap">
            <IconFile />
            <Text truncate flex={1}>
              {file.name}
            </Text>
            <Text c="dimmed" size="xs">
              {formatSize(file.size)}
            </Text>
            <IconButton
              label={`Remove ${file.name}`}
              icon={IconX}
              size="sm"
              onClick={() => patch({ files: files.toSpliced(at, 1) })}
            />
          </Group>
        ))}
        <Select
          label="Class"
          required
          searchable
          allowDeselect={false}
          data={classes}
          value={classId}
          onChange={(next) => {
            setClassId(next ?? '');
            patch({ attachments: [] });
          }}
        />
        <TextInput
          label="Name"
          required
          value={name}
          onChange={(event) => patch({ name: event.target.value })}
        />
        <TagInputs
          classId={classId}
          tags={tags}
          error={create.error}
          onChange={(next) =>
            patch({
              tags: [...next, ...value.tags.filter((tag) => !next.some((kept) => kept.name === tag.name))],
            })
          }
        />
        {category === 'TASK' && (
          <>
            <PrincipalInput
              label="Assignee"
              value={assignee}
              onChange={(next) => patch({ assignee: next })}
            />
            <Attachments
              classId={classId}
              attachments={attachments}
              onChange={(next) => patch({ attachments: next })}
            />
          </>
        )}
        <Stack className="form-footer" gap="xs">
          <ErrorAlert error={create.error} />
          <Group gap="xs">
            <Button type="submit" loading={create.isPending}>
              Create
            </Button>
            <Button variant="default" component={Link} to={categoryLink(category)}>
              Cancel
            </Button>
          </Group>
        </Stack>
      </Form>
      <UnsavedGuard when={dirty} />
    </Page>
  );
}
