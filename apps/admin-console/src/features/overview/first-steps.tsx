import { Button, Group, Text, ThemeIcon } from '@mantine/core';
import { IconCheck } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { REGISTRATION_CLASS } from '#domain';
import { useModel } from '../../api/model.js';
import { useSearch } from '../../api/search.js';
import { allOf, condition } from '../../fields/filter.js';
import { Panel } from '../../ui/page.js';
import { useHandlers } from '../handlers/handler.js';

const BASE_CLASSES = ['Document', 'Folder'];
const ANY_DOCUMENT = {
  filterClauses: [allOf([condition('classid', 'DIFFERENT', REGISTRATION_CLASS)])],
  max: 0,
};

/** Shown until the scope has both a handler and a document. */
export function FirstSteps(): ReactNode {
  const { classes } = useModel();
  const hasHandler = useHandlers().data?.some(({ builtIn }) => !builtIn);
  const documents = useSearch('DOCUMENT', ANY_DOCUMENT).data?.found;
  if (hasHandler === undefined || documents === undefined || (hasHandler && documents > 0)) return null;

  const hasClass = [...classes.values()].some(
    ({ id, technical }) => !technical && !BASE_CLASSES.includes(id),
  );
  const steps = [
    {
      done: hasClass,
      title: 'Define a class',
      text: 'Say what kind of document you keep, and which tags it has.',
      to: '/classes/new',
    },
    {
      done: documents > 0,
      title: 'Add a document',
      text: 'Upload a file and fill in its tags. Its text becomes searchable.',
      to: '/documents/new',
    },
    {
      done: hasHandler,
      title: 'Write a handler',
      text: 'A few lines of JavaScript that check, complete or file each document.',
      to: '/handlers/new',
    },
  ];
  const next = steps.find(({ done }) => !done);
  return (
    <Panel title="First steps" flush>
      <div className="divided">
        {steps.map((step, at) => (
          <Group key={step.to} p="sm" wrap="nowrap">
            <ThemeIcon radius="xl" variant={step.done ? 'filled' : 'default'}>
              {step.done ? <IconCheck aria-label="Done" /> : at + 1}
            </ThemeIcon>
            <div>
              <Text fw={600}>{step.title}</Text>
              <Text c="dimmed">{step.text}</Text>
            </div>
            {!step.done && (
              <Button
                component={Link}
                to={step.to}
                ml="auto"
                w={140}
                variant={step === next ? 'filled' : 'default'}
              >
                {step.title}
              </Button>
            )}
          </Group>
        ))}
      </div>
    </Panel>
  );
}
