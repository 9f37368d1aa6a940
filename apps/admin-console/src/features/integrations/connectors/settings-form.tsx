import { SimpleGrid, Stack, Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import { IdInput } from '../../model/naming-inputs.js';
import { OptionalText, SecretInput } from '../parts/inputs.js';
import { PairsInput } from '../parts/pairs-input.js';
import type { ConnectorFormProps } from './connector.js';

export function SettingsForm({ value, patch, saved }: ConnectorFormProps): ReactNode {
  return (
    <>
      <SimpleGrid cols={2} spacing="xs">
        <IdInput value={value} patch={patch} isNew={!saved} />
        <OptionalText label="Name" value={value.name} onChange={(name) => patch({ name })} />
      </SimpleGrid>
      <OptionalText
        label="Base URL"
        placeholder="https://api.example.com/v1"
        description="Its host must be in SEPAL_ALLOWED_HOSTS."
        value={value.baseUrl}
        onChange={(baseUrl) => patch({ baseUrl })}
      />
      <SimpleGrid cols={2} spacing="xs">
        <OptionalText
          label="Description"
          value={value.description}
          onChange={(description) => patch({ description })}
        />
        <OptionalText
          label="Time zone of its scripts"
          placeholder="UTC"
          value={value.timeZone}
          onChange={(timeZone) => patch({ timeZone })}
        />
      </SimpleGrid>
      <PairsInput
        title="Headers"
        description="Sent with every call."
        noun="header"
        value={value.headers}
        onChange={(headers) => patch({ headers })}
      />
      <PairsInput
        typed
        title="Parameters"
        description="Scripts read them as script_parameters, and they fill mergefields that a call leaves out."
        noun="parameter"
        value={value.parameters}
        onChange={(parameters) => patch({ parameters })}
      />
      <Stack gap={6}>
        <div>
          <Title order={3}>Secrets</Title>
          <Text c="dimmed" size="xs">
            Parameters that are encrypted, and never shown again.
          </Text>
        </div>
        {Object.keys(saved?.secrets ?? {}).map((name) => (
          <SecretInput
            key={name}
            label={name}
            stored
            value={value.secrets?.[name]}
            onChange={(secret) => patch({ secrets: { ...value.secrets, [name]: secret } })}
          />
        ))}
        <PairsInput
          secret
          noun="secret"
          value={value.newSecrets}
          onChange={(newSecrets) => patch({ newSecrets })}
        />
      </Stack>
    </>
  );
}
