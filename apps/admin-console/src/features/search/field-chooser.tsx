import { Button, Checkbox, Popover, ScrollArea, Stack, type ButtonProps } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Field } from '../../fields/fields.js';

interface FieldChooserProps extends ButtonProps {
  fields: Field[];
  chosen: string[];
  onChange: (names: string[]) => void;
}

/** A button that opens a list of fields to tick. The last one cannot be unticked. */
export function FieldChooser({ fields, chosen, onChange, ...button }: FieldChooserProps): ReactNode {
  return (
    <Popover position="bottom-end" trapFocus returnFocus>
      <Popover.Target>
        <Button {...button} />
      </Popover.Target>
      <Popover.Dropdown p={0}>
        <ScrollArea.Autosize mah={360}>
          <Stack gap={8} p="sm" miw={180}>
            {fields.map(({ name, label }) => (
              <Checkbox
                key={name}
                size="xs"
                label={label}
                checked={chosen.includes(name)}
                disabled={chosen.length === 1 && chosen[0] === name}
                onChange={({ target }) =>
                  onChange(target.checked ? [...chosen, name] : chosen.filter((other) => other !== name))
                }
              />
            ))}
          </Stack>
        </ScrollArea.Autosize>
      </Popover.Dropdown>
    </Popover>
  );
}
