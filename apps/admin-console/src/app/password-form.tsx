import { Button, PasswordInput, Stack, Text } from '@mantine/core';
import { modals } from '@mantine/modals';
import { useState, type ReactNode } from 'react';
import { signIn } from '../api/authentication.js';
import { api, path } from '../api/client.js';
import { useAction } from '../api/queries.js';
import { useSession } from '../api/session.js';

export function PasswordForm(): ReactNode {
  const { user = '', scope = '' } = useSession() ?? {};
  const [password, setPassword] = useState('');
  const change = useAction(
    async () => {
      await api.put(path`/users/${user}/password`, { password });
      // A new password ends the tokens that the old one gave.
      await signIn({ user, scope, password });
    },
    { inline: true, done: 'Your password is changed', onDone: () => modals.closeAll() },
  );
  return (
    <Stack
      component="form"
      onSubmit={(event) => {
        event.preventDefault();
        change.mutate();
      }}
    >
      <Text c="dimmed">You will be signed out everywhere else.</Text>
      <PasswordInput
        label="New password"
        autoComplete="new-password"
        required
        data-autofocus
        value={password}
        error={change.error?.message}
        onChange={(event) => setPassword(event.target.value)}
      />
      <Button type="submit" loading={change.isPending}>
        Change password
      </Button>
    </Stack>
  );
}
