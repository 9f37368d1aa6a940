import { Button, Group, Select, Stack, Text, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Component } from '#domain';
import { updateComponent } from '../../api/components.js';
import { useHasRole } from '../../api/me.js';
import { useModel } from '../../api/model.js';
import { useAction } from '../../api/queries.js';
import { TagInputs } from '../../fields/tag-inputs.js';
import { UnsavedGuard } from '../../ui/confirm.js';
import { Form } from '../../ui/form.js';
import { formatDateTime } from '../../ui/format.js';
import { Panel } from '../../ui/page.js';
import { ErrorAlert } from '../../ui/states.js';
import { useChanges } from './use-changes.js';

export function DetailsForm({ component, readOnly }: { component: Component; readOnly: boolean }): ReactNode {
  const model = useModel();
  const administrator = useHasRole('ADMIN');
  const { value, edit, dirty, reset, settle } = useChanges(component);
  const save = useAction((sent: Component) => updateComponent(sent).then(() => sent), {
    inline: true,
    done: 'Saved',
    onDone: settle,
  });
  const { data } = component;
  const input = { readOnly, variant: readOnly ? 'filled' : 'default' };
  return (
    <Panel title="Details">
      <Form gap="xs" onSubmit={() => save.mutate(value)}>
        <TextInput
          {...input}
          label="Name"
          value={value.name}
          onChange={(event) => edit({ name: event.target.value })}
        />
        <TagInputs
          classId={data.classId}
          tags={value.tags}
          stored={component.tags}
          readOnly={readOnly}
          error={save.error}
          onChange={(tags) => edit({ tags })}
        />
        {administrator && (
          <Select
            {...input}
            label="ACL"
            searchable
            allowDeselect={false}
            data={[...model.acls.keys()]}
            value={value.data.ACL}
            onChange={(ACL) => ACL && edit({ ACL })}
          />
        )}
        <Text size="xs" c="dimmed" className="verbatim">
          Created by {data.creationUser}, {formatDateTime(data.creationDate)}
          {data.version > 1 && `\nUpdated by ${data.lastUpdateUser}, ${formatDateTime(data.lastUpdateDate)}`}
          {`\nId ${component.id}`}
        </Text>
        {dirty && (
          <Stack className="form-footer" gap="xs" mb={-12}>
            <ErrorAlert error={save.error} />
            <Group gap="xs">
              <Button type="submit" loading={save.isPending}>
                Save
              </Button>
              <Button
                variant="default"
                onClick={() => {
                  reset();
                  save.reset();
                }}
              >
                Discard
              </Button>
            </Group>
          </Stack>
        )}
      </Form>
      <UnsavedGuard when={dirty} />
    </Panel>
  );
}
