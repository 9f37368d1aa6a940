import { PasswordInput } from '@mantine/core';
import { modals } from '@mantine/modals';
import { useState, type ReactNode } from 'react';
import { api, path } from '../api/client.js';
import { useAction } from '../api/queries.js';
import { useSession } from '../api/session.js';
import { ActionForm } from '../ui/form.js';

export function PasswordForm(): ReactNode {
  const user = useSession()?.user ?? '';
  const [password, setPassword] = useState('');
  const change = useAction(() => api.put(path`/users/${user}/password`, { password }), {
    inline: true,
    done: 'Your password is changed',
    onDone: () => modals.closeAll(),
  });
  return (
    <ActionForm action={change} verb="Change password">
      <PasswordInput
        label="New password"
        autoComplete="new-password"
        required
        data-autofocus
        value={password}

        onChange={(event) => setPassword(event.target.value)}
      />
    </ActionForm>
  );
}
