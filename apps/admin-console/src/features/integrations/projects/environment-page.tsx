import { Checkbox, Textarea } from '@mantine/core';
import { IconVariable } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import type { EnvironmentValue } from '#domain';
import { useGet } from '../../../api/queries.js';
import type { Column } from '../../../ui/data-table.js';
import { DefinitionsPage, type FormProps } from '../../../ui/definitions-page.js';
import { Loaded } from '../../../ui/states.js';
import { Status } from '../../../ui/status.js';
import { useDefinitionApi } from '../../model/definition-api.js';
import { IdInput } from '../../model/naming-inputs.js';

const COLUMNS: Column<EnvironmentValue>[] = [
  { title: 'Id', width: '30%', cell: ({ id }) => id },
  {
    title: 'Value',
    cell: ({ value, secret }) => (secret ? <Status>Secret</Status> : <span className="mono">{value}</span>),
  },
];

function ValueForm(props: FormProps<EnvironmentValue>): ReactNode {
  const { value: draft, patch } = props;
  const { id, value, secret = false } = draft;
  const stored = useGet<EnvironmentValue[]>('/environment').data?.find((one) => one.id === id);
  const wasSecret = !props.isNew && stored?.secret === true;
  const keepsSecret = wasSecret && secret;
  return (
    <>
      <IdInput {...props} />
      <Checkbox
        label="Secret"
        description="Encrypted, never shown again, and masked in runs and errors."
        checked={secret}
        onChange={(event) => patch({ secret: event.target.checked })}
      />
      {/* Not a password input, which would drop the line breaks of a pasted key. */}
      <Textarea
        label="Value"
        autosize
        maxRows={16}
        autoComplete="off"
        spellCheck={false}
        // The server never turns a stored secret into a plain value.
        required={wasSecret && !secret}
        placeholder={keepsSecret ? 'Stored. Type to replace it' : undefined}
        styles={{ input: secret && value ? { WebkitTextSecurity: 'disc' } : {} }}
        value={value ?? ''}
        onChange={({ target }) => patch({ value: target.value || (wasSecret ? undefined : '') })}
      />
    </>
  );
}

export function Component(): ReactNode {
  const writes = useDefinitionApi<EnvironmentValue>(() => '/environment');
  return (
    <Loaded query={useGet<EnvironmentValue[]>('/environment')}>
      {(rows) => (
        <DefinitionsPage<EnvironmentValue>
          title="Environment"
          description="Values that scripts read as context.env. No deploy changes them."
          noun="value"
          icon={IconVariable}
          base="/environment"
          rows={rows}
          columns={COLUMNS}
          blank={{ id: '', value: '' }}
          form={ValueForm}
          width={460}
          {...writes}
        />
      )}
    </Loaded>
  );
}
