import { Checkbox, Select, Text, Textarea } from '@mantine/core';
import { useState, type ReactNode } from 'react';
import type { Connector, Method } from '#connectors';
import { api, path } from '../../../api/client.js';
import { useAction } from '../../../api/queries.js';
import { ErrorAlert } from '../../../ui/states.js';
import { TrialPanel } from '../../../ui/trial-panel.js';
import { useDraft } from '../../../ui/use-draft.js';
import { OptionalText } from '../parts/inputs.js';
import { PairsInput, parseJson, refusing } from '../parts/pairs-input.js';
import { CallResults, type CallReport } from './call-report.js';
import { mergefieldsOf } from './connector.js';

interface CallDraft {
  mergefields?: Record<string, string | undefined>;
  parameters?: Record<string, string>;
  fields?: Record<string, unknown>;
  /** Takes the place of `fields`, for a body that is pasted or is no object. */
  json?: string;
}

interface CallInputsProps {
  connector: Connector;
  method: Method;
  value: CallDraft;
  patch: (changes: Partial<CallDraft>) => void;
}

function takesBody({ type, httpMethod = 'GET' }: Method): boolean {
  return type === 'SCRIPT' || !['GET', 'HEAD'].includes(httpMethod);
}

function CallInputs({ connector, method, value, patch }: CallInputsProps): ReactNode {
  const { mergefields, parameters, fields, json } = value;
  const defaults = { ...connector.parameters, ...method.parameters, ...connector.secrets };
  return (
    <>
      {mergefieldsOf(connector, method).map((name) => (
        <OptionalText
          key={name}
          label={`{${name}}`}
          placeholder={Object.hasOwn(defaults, name) ? 'From the parameters' : undefined}
          value={mergefields?.[name]}
          onChange={(text) => patch({ mergefields: { ...mergefields, [name]: text } })}
        />
      ))}
      <PairsInput
        noun="query parameter"
        value={parameters}
        onChange={(next) => patch({ parameters: next })}
      />
      {takesBody(method) && (
        <>
          {json === undefined ? (
            <PairsInput typed noun="body field" value={fields} onChange={(next) => patch({ fields: next })} />
          ) : (
            <Textarea
              label="Body"
              autosize
              minRows={3}
              maxRows={12}
              spellCheck={false}
              classNames={{ input: 'mono' }}
              value={json}
              onChange={({ target }) => patch({ json: target.value })}
              {...refusing(parseJson(json) === undefined && 'This is not valid JSON')}
            />
          )}
          <Checkbox
            size="xs"
            label="Write the body as JSON"
            checked={json !== undefined}
            onChange={({ target }) =>
              patch({ json: target.checked ? JSON.stringify(fields ?? {}, null, 2) : undefined })
            }
          />
        </>
      )}
    </>
  );
}

function callOf(
  connector: Connector,
  method: Method,
  { mergefields, parameters, fields, json }: CallDraft,
): object {
  const body = json === undefined ? fields : parseJson(json);
  return {
    // What was typed for another method is not sent with this one.
    mergefields: Object.fromEntries(
      mergefieldsOf(connector, method).map((name) => [name, mergefields?.[name]]),
    ),
    parameters,
    request: takesBody(method) ? body : undefined,
  };
}

interface TestCallProps {
  /** As it is saved. */
  connector: Connector | undefined;
  dirty: boolean;
  /** The method that is being edited. */
  suggested: string | undefined;
}

/** Calls a method of the saved connector, and shows all that was said. The server masks the secrets. */
export function TestCall({ connector, dirty, suggested }: TestCallProps): ReactNode {
  const [chosen, setChosen] = useState<string | null>(null);
  const { value, patch } = useDraft<CallDraft>({});
  const callable = connector?.methods.filter(({ type }) => type !== 'WEBHOOK') ?? [];
  const method = callable.find(({ id }) => id === (chosen ?? suggested)) ?? callable[0];
  const callee = connector && method && { connector, method };
  const call = useAction(
    ({ connector: of, method: called }: NonNullable<typeof callee>) =>
      api.post<CallReport>(path`/connectors/${of.id}/methods/${called.id}`, callOf(of, called, value)),
    { inline: true },
  );

  return (
    <TrialPanel
      title="Test call"
      note={callee && dirty ? 'Save your changes first' : 'It is really sent'}
      verb="Call"
      disabled={!callee || dirty}
      running={call.isPending}
      onRun={() => callee && call.mutate(callee)}
      inputs={
        callee ? (
          <>
            <Select
              label="Method"
              allowDeselect={false}
              data={callable.map(({ id }) => id)}
              value={callee.method.id}
              onChange={setChosen}
            />
            <CallInputs {...callee} value={value} patch={patch} />
            <ErrorAlert error={call.error} />
          </>
        ) : (
          <Text c="dimmed">Save a method that is not a webhook, then call it from here.</Text>
        )
      }
    >
      {call.data && call.variables.method.id === method?.id ? (
        <CallResults report={call.data} />
      ) : (
        <Text size="xs" c="dimmed" p="sm">
          A call shows each request and response, with secrets masked.
        </Text>
      )}
    </TrialPanel>
  );
}
