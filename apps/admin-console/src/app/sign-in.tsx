import { Button, Center, Group, Modal, Paper, PasswordInput, Text, TextInput, Title } from '@mantine/core';
import { useDocumentTitle } from '@mantine/hooks';
import { useState, type ReactNode } from 'react';
import { signIn } from '../api/authentication.js';
import { useAction } from '../api/queries.js';
import { setSession, type Session } from '../api/session.js';
import { ActionForm } from '../ui/form.js';
import logo from './logo.svg';

const LAST_SCOPE = 'sepal.scope';

function SignInForm({ resumed }: { resumed?: Session }): ReactNode {
  const [user, setUser] = useState(resumed?.user ?? '');
  const [password, setPassword] = useState('');
  const [scope, setScope] = useState(
    resumed?.scope ??
      new URLSearchParams(location.search).get('scope') ??
      localStorage.getItem(LAST_SCOPE) ??
      'default',
  );
  const attempt = useAction(() => signIn({ user: user.trim(), password, scope: scope.trim() }), {
    inline: true,
    onDone: () => localStorage.setItem(LAST_SCOPE, scope.trim()),
  });
  const field = { required: true, withAsterisk: false };
  return (
    <ActionForm action={attempt} verb="Sign in">
      <TextInput
        {...field}
        label="User"
        autoComplete="username"
        autoFocus={!resumed}
        readOnly={!!resumed}
        value={user}
        onChange={(event) => setUser(event.target.value)}
      />
      <PasswordInput
        {...field}
        label="Password"
        autoComplete="current-password"
        data-autofocus
        value={password}
        onChange={(event) => setPassword(event.target.value)}
      />
      {!resumed && (
        <TextInput
          {...field}
          label="Scope"
          description='The examples, if they are loaded, are in "demo".'
          value={scope}
          onChange={(event) => setScope(event.target.value)}
        />
      )}
    </ActionForm>
  );
}

export function SignInPage(): ReactNode {
  useDocumentTitle('Sign in · Sepal');
  return (
    <Center component="main" mih="100vh" bg="var(--sepal-surface)">
      <Paper withBorder shadow="xs" p="xl" w={380} radius="md">
        <Group gap="sm" mb="lg">
          <img src={logo} alt="" width={32} height={32} />
          <Title order={1}>Sign in to Sepal</Title>
        </Group>
        <SignInForm />
      </Paper>
    </Center>
  );
}

/** Covers the page rather than replacing it, so that unsaved work is still there afterwards. */
export function ExpiredDialog({ session }: { session: Session }): ReactNode {
  return (
    <Modal
      opened
      onClose={() => undefined}
      withCloseButton={false}
      title="Your session has ended"
      size={380}
      zIndex={350}
      overlayProps={{ blur: 12 }}
      centered
    >
      <Text c="dimmed" mb="sm">
        Sign in again to go on where you were.
      </Text>
      <SignInForm resumed={session} />
      <Button variant="subtle" fullWidth mt="xs" onClick={() => setSession(undefined)}>
        Sign out
      </Button>
    </Modal>
  );
}
