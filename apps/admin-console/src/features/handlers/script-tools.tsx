import { Button, FileButton, Menu, Text } from '@mantine/core';
import { IconChevronDown } from '@tabler/icons-react';
import { useRef, type ReactNode } from 'react';
import { LIMITS } from '#domain';
import { notifyError } from '../../api/queries.js';
import { readText } from '../../ui/decode-text.js';
import type { FormProps } from '../../ui/definitions-page.js';
import { formatSize } from '../../ui/format.js';
import { triggerOf } from '../runs/run.js';
import type { HandlerDraft } from './registration.js';
import { TEMPLATES } from './templates.js';

/** Both replace the script, which the editor can undo. A template also sets the trigger of a new handler. */
export function ScriptTools({ patch, isNew }: Omit<FormProps<HandlerDraft>, 'value'>): ReactNode {
  const reset = useRef<() => void>(null);
  const button = { variant: 'subtle', size: 'compact-sm' };

  async function open(file: File): Promise<void> {
    reset.current?.();
    if (file.size > LIMITS.scriptBytes)
      throw new Error(`${file.name} is over ${formatSize(LIMITS.scriptBytes)}, the limit for a script.`);
    patch({ script: await readText(file) });
  }

  return (
    <>
      <Menu>
        <Menu.Target>
          <Button {...button} rightSection={<IconChevronDown />}>
            Templates
          </Button>
        </Menu.Target>
        <Menu.Dropdown>
          {TEMPLATES.map(({ title, ...template }) => (
            <Menu.Item key={title} onClick={() => patch(isNew ? template : { script: template.script })}>
              {title}
              <Text size="xs" c="dimmed">
                {triggerOf(template)}
              </Text>
            </Menu.Item>
          ))}
        </Menu.Dropdown>
      </Menu>
      <FileButton
        accept=".js,.mjs,text/javascript"
        resetRef={reset}
        onChange={(file) => file && void open(file).catch(notifyError)}
      >
        {(props) => (
          <Button {...button} {...props}>
            Upload
          </Button>
        )}
      </FileButton>
    </>
  );
}
