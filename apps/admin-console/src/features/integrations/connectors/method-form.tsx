import { Checkbox, Group, Paper, SimpleGrid, Stack, TagsInput, Text, TextInput, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Connector, Method } from '#connectors';
import { Loaded } from '../../../ui/states.js';
import { Choice, CopyField, OptionalText, SecretInput } from '../parts/inputs.js';
import { PairsInput } from '../parts/pairs-input.js';
import { useConnectorStatus } from './connector.js';
import { PagingInputs } from './paging-inputs.js';
import { ScriptEditor } from './script-editor.js';

const TYPES: Record<Method['type'], string> = {
  ACTION: 'Calls the API',
  SCRIPT: 'Script only',
  WEBHOOK: 'Webhook',
};
const FORMATS = { JSON: 'JSON', FORM: 'Form', XML: 'XML' };
const VERBS = Object.fromEntries(
  ['GET', 'POST', 'PUT', 'PATCH', 'DELETE', 'HEAD', 'OPTIONS'].map((verb) => [verb, verb]),
);

interface MethodFormProps {
  method: Method;
  patch: (changes: Partial<Method>) => void;
  saved: Connector | undefined;
}

function ActionInputs({ method, patch }: MethodFormProps): ReactNode {
  const { httpMethod = 'GET', format = 'JSON' } = method;
  return (
    <>
      <Group gap="xs" wrap="nowrap" align="flex-start">
        <Choice
          label="Verb"
          w={100}
          withCheckIcon={false}
          labels={VERBS}
          value={httpMethod}
          onChange={(next) => patch({ httpMethod: next })}
        />
        <OptionalText
          label="Endpoint"
          flex={1}
          placeholder="/invoices/{number}"
          value={method.endpoint}
          onChange={(endpoint) => patch({ endpoint })}
        />
        {!['GET', 'HEAD'].includes(httpMethod) && (
          <Choice
            label="Body"
            w={80}
            withCheckIcon={false}
            labels={FORMATS}
            value={format}
            onChange={(next) => patch({ format: next })}
          />
        )}
      </Group>
      <PagingInputs value={method.paging} onChange={(paging) => patch({ paging })} />
      <PairsInput
        title="Headers"
        noun="header"
        value={method.headers}
        onChange={(headers) => patch({ headers })}
      />
    </>
  );
}

function WebhookUrl({ connector, method }: { connector: string; method: string }): ReactNode {
  return (
    <Loaded query={useConnectorStatus(connector)}>
      {({ webhooks }) => (
        <CopyField
          label="Webhook URL"
          value={webhooks.find((webhook) => webhook.method === method)?.url ?? ''}
        />
      )}
    </Loaded>
  );
}

function WebhookInputs({ method, patch, saved }: MethodFormProps): ReactNode {
  // A secret is stored under its method's id, so a renamed method has none.
  const stored = saved?.methods.find(({ id, type }) => id === method.id && type === 'WEBHOOK');
  return (
    <>
      {saved && stored ? (
        <WebhookUrl connector={saved.id} method={stored.id} />
      ) : (
        <Text c="dimmed">Save the connector to get this webhook&apos;s URL.</Text>
      )}
      <SecretInput
        label="Secret"
        description="The sender signs the body with it (HMAC-SHA256), or adds it to the URL as ?key=."
        stored={stored?.secret !== undefined}
        value={method.secret}
        onChange={(secret) => patch({ secret })}
      />
      <Checkbox
        size="xs"
        label="While it has no secret, take calls from anyone"
        checked={method.open ?? false}
        onChange={({ target }) => patch({ open: target.checked || undefined })}
      />
      <SimpleGrid cols={3} spacing="xs">
        <OptionalText
          label="Signature header"
          placeholder="X-Signature"
          value={method.signatureHeader}
          onChange={(signatureHeader) => patch({ signatureHeader })}
        />
        <OptionalText
          label="Delivery id header"
          placeholder="X-Delivery-Id"
          value={method.deliveryHeader}
          onChange={(deliveryHeader) => patch({ deliveryHeader })}
        />
        <OptionalText
          label="Or field of the body"
          value={method.deliveryField}
          onChange={(deliveryField) => patch({ deliveryField })}
        />
      </SimpleGrid>
    </>
  );
}

export function MethodForm(props: MethodFormProps): ReactNode {
  const { method, patch } = props;
  const { id, type } = method;
  return (
    <>
      <SimpleGrid cols={2} spacing="xs">
        <TextInput
          label="Method id"
          required
          withAsterisk={false}
          autoFocus={id === ''}
          value={id}
          onChange={({ target }) => patch({ id: target.value })}
        />
        <Choice
          label="Type"
          labels={TYPES}
          value={type}
          onChange={(next) => patch({ type: next, secret: undefined })}
        />
      </SimpleGrid>
      {type === 'ACTION' && <ActionInputs {...props} />}
      {type === 'WEBHOOK' && <WebhookInputs {...props} />}
      <PairsInput
        typed
        title="Parameters"
        noun="parameter"
        value={method.parameters}
        onChange={(parameters) => patch({ parameters })}
      />
      <Stack gap={6}>
        <div>
          <Title order={3}>Script</Title>
          <Text size="xs" c="dimmed">
            {type === 'WEBHOOK'
              ? 'Event functions such as before_webhook, after_webhook and webhook_condition.'
              : 'Event functions such as before_action, after_action and after_error.'}
          </Text>
        </div>
        <Paper withBorder p={2}>
          <ScriptEditor
            label="Method script"
            height={200}
            value={method.script}
            onChange={(script) => patch({ script })}
          />
        </Paper>
      </Stack>
      <OptionalText
        label="Description"
        value={method.description}
        onChange={(description) => patch({ description })}
      />
      <TagsInput
        label="Response fields"
        description="Scripts read them as method_response_fields."
        value={method.responseFields ?? []}
        onChange={(fields) => patch({ responseFields: fields.length > 0 ? fields : undefined })}
      />
    </>
  );
}
