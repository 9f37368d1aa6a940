import { Switch } from '@mantine/core';
import type { ReactNode } from 'react';
import { useAction } from '../api/queries.js';

interface LiveSwitchProps {
  /** Of what it turns on. */
  name: string;
  on: boolean;
  save: (on: boolean) => Promise<unknown>;
}

/** A switch that saves at once. */
export function LiveSwitch({ name, on, save }: LiveSwitchProps): ReactNode {
  const toggle = useAction(save);
  return (
    <Switch
      aria-label={`${name} is on`}
      checked={toggle.isPending ? toggle.variables : on}
      onChange={() => !toggle.isPending && toggle.mutate(!on)}
    />
  );
}
