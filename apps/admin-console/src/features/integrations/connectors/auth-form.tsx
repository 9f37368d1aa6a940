import { Select, SimpleGrid, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Auth, OAuth, SessionAuth } from '#connectors';
import { Choice, OptionalInteger, OptionalText, SecretInput } from '../parts/inputs.js';
import { PairsInput } from '../parts/pairs-input.js';
import { Connection } from './connection.js';
import { AUTH_TYPES, withoutSecret, type ConnectorFormProps } from './connector.js';

type Of<Type> = Extract<Auth, { type: Type }>;

const PLACES = { HEADER: 'A header', QUERY: 'The query' };
const FLOWS = { CLIENT_CREDENTIALS: 'Client credentials', AUTHORIZATION_CODE: 'Authorization code' };
const CLIENT_PLACES = { BODY: 'In the body', BASIC: 'As basic authentication' };

// The empty passwords keep one type from taking over the stored password of another.
const BLANKS: { [Type in Auth['type']]: Of<Type> } = {
  NONE: { type: 'NONE' },
  API_KEY: { type: 'API_KEY', in: 'HEADER', name: 'X-API-Key' },
  BASIC: { type: 'BASIC', username: '', password: '' },
  SESSION: { type: 'SESSION', login: '', password: '', in: 'HEADER', name: 'Authorization' },
  OAUTH2: {
    type: 'OAUTH2',
    flow: 'CLIENT_CREDENTIALS',
    clientId: '',
    clientAuthentication: 'BODY',
    tokenUrl: '',
  },
};

interface AuthProps<T> {
  auth: T;
  patch: (changes: Partial<T>) => void;
  /** The server holds its secret. */
  stored: boolean;
}

type Placed = Pick<SessionAuth, 'in' | 'name' | 'prefix'>;

function PlaceInputs({ auth, patch }: Omit<AuthProps<Placed>, 'stored'>): ReactNode {
  return (
    <SimpleGrid cols={3} spacing="xs">
      <Choice label="Sent in" labels={PLACES} value={auth.in} onChange={(place) => patch({ in: place })} />
      <TextInput label="Named" value={auth.name} onChange={({ target }) => patch({ name: target.value })} />
      <OptionalText label="Prefix" value={auth.prefix} onChange={(prefix) => patch({ prefix })} />
    </SimpleGrid>
  );
}

function AccountInputs({
  auth,
  patch,
  stored,
}: AuthProps<{ username?: string; password?: string }>): ReactNode {
  return (
    <>
      <TextInput
        label="User name"
        autoComplete="off"
        value={auth.username ?? ''}
        onChange={({ target }) => patch({ username: target.value })}
      />
      <SecretInput
        label="Password"
        stored={stored}
        value={auth.password}
        onChange={(password) => patch({ password: password ?? (stored ? undefined : '') })}
      />
    </>
  );
}

function SessionInputs({ actions, ...props }: AuthProps<SessionAuth> & { actions: string[] }): ReactNode {
  const { auth, patch } = props;
  return (
    <>
      <Select
        label="Login method"
        description="The method that opens a session. Add it under Methods first."
        allowDeselect={false}
        data={actions}
        value={auth.login || null}
        onChange={(login) => patch({ login: login ?? '' })}
      />
      <AccountInputs {...props} />
      <SimpleGrid cols={2} spacing="xs">
        <OptionalText
          label="Token in the response"
          description="Such as data.token. Without it, cookies are used."
          value={auth.token}
          onChange={(token) => patch({ token })}
        />
        <OptionalInteger
          label="Lifetime in seconds"
          min={1}
          value={auth.lifetimeSeconds}
          onChange={(lifetimeSeconds) => patch({ lifetimeSeconds })}
        />
      </SimpleGrid>
      {auth.token && <PlaceInputs auth={auth} patch={patch} />}
    </>
  );
}

function OAuthInputs({ auth, patch, stored }: AuthProps<OAuth>): ReactNode {
  const byCode = auth.flow === 'AUTHORIZATION_CODE';
  return (
    <>
      <SimpleGrid cols={2} spacing="xs">
        <Choice label="Flow" labels={FLOWS} value={auth.flow} onChange={(flow) => patch({ flow })} />
        <TextInput
          label="Client id"
          autoComplete="off"
          value={auth.clientId}
          onChange={({ target }) => patch({ clientId: target.value })}
        />
      </SimpleGrid>
      <SecretInput
        label="Client secret"
        stored={stored}
        value={auth.clientSecret}
        onChange={(clientSecret) => patch({ clientSecret })}
      />
      {byCode && (
        <OptionalText
          label="Authorization URL"
          value={auth.authorizationUrl}
          onChange={(authorizationUrl) => patch({ authorizationUrl })}
        />
      )}
      <TextInput
        label="Token URL"
        value={auth.tokenUrl}
        onChange={({ target }) => patch({ tokenUrl: target.value })}
      />
      <SimpleGrid cols={2} spacing="xs">
        <OptionalText label="Scope" value={auth.scope} onChange={(scope) => patch({ scope })} />
        <Choice
          label="Client id and secret are sent"
          labels={CLIENT_PLACES}
          value={auth.clientAuthentication}
          onChange={(clientAuthentication) => patch({ clientAuthentication })}
        />
      </SimpleGrid>
      {byCode && (
        <PairsInput
          noun="authorization parameter"
          value={auth.authorizationParameters}
          onChange={(authorizationParameters) => patch({ authorizationParameters })}
        />
      )}
      <PairsInput
        noun="token parameter"
        value={auth.tokenParameters}
        onChange={(tokenParameters) => patch({ tokenParameters })}
      />
    </>
  );
}

export function AuthForm({ value, patch, saved, dirty }: ConnectorFormProps & { dirty: boolean }): ReactNode {
  const { auth, methods } = value;
  const asSaved = saved?.auth.type === auth.type;
  const inputs = {
    patch: (changes: object): void => patch({ auth: { ...auth, ...changes } }),
    stored: asSaved && ['key', 'password', 'clientSecret'].some((secret) => secret in saved.auth),
  };
  const actions = methods.flatMap(({ id, type }) => (id && type === 'ACTION' ? id : []));
  return (
    <>
      <Choice
        label="Type"
        labels={AUTH_TYPES}
        value={auth.type}
        onChange={(type) =>
          patch({ auth: saved?.auth.type === type ? withoutSecret(saved.auth) : BLANKS[type] })
        }
      />
      {asSaved && (auth.type === 'OAUTH2' || auth.type === 'SESSION') && (
        <Connection connector={saved} dirty={dirty} />
      )}
      {auth.type === 'API_KEY' && (
        <>
          <SecretInput
            label="Key"
            stored={inputs.stored}
            value={auth.key}
            onChange={(key) => inputs.patch({ key })}
          />
          <PlaceInputs auth={auth} patch={inputs.patch} />
        </>
      )}
      {auth.type === 'BASIC' && <AccountInputs auth={auth} {...inputs} />}
      {auth.type === 'SESSION' && <SessionInputs auth={auth} actions={[...new Set(actions)]} {...inputs} />}
      {auth.type === 'OAUTH2' && <OAuthInputs auth={auth} {...inputs} />}
    </>
  );
}
