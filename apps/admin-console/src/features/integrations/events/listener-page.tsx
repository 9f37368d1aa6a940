import { Box, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useParams, useSearchParams } from 'react-router';
import { useModel } from '../../../api/model.js';
import { CodeEditor } from '../../../editor/code-editor.js';
import { EditorForm, EditorPage, PendingPage } from '../../../ui/editor-page.js';
import { Panel } from '../../../ui/page.js';
import { useEditor } from '../../../ui/use-editor.js';
import { RunsButton } from '../../runs/run-links.js';
import { useScriptMarks } from '../../runs/use-script-marks.js';
import { listenerLink } from '../links.js';
import { EventTrial } from './event-trial.js';
import { KindBadge } from './listener-cells.js';
import { ListenerForm } from './listener-form.js';
import { deleteListener, listenerId, readListener, saveListener, type ListenerDraft } from './listener.js';

const PARENT = { label: 'Events', to: '/events' };
const BLANK: ListenerDraft = {
  id: '',
  script: `// event.target is the component that it happened to, or null. event.params holds the rest.
logger.info(\`Heard \${event.name}\`);
`,
};

export function Component(): ReactNode {
  const model = useModel();
  const { id } = useParams();
  const classId = useSearchParams()[0].get('class');
  const stored = useQuery({
    queryKey: ['listener', id, classId],
    queryFn: () => readListener(model, id ?? '', classId),
    enabled: id !== undefined,
  });
  if (id === undefined) return <Editor stored={BLANK} isNew />;
  if (stored.data) return <Editor key={id} stored={stored.data} isNew={false} />;
  return <PendingPage title={id} parent={PARENT} query={stored} />;
}

function scriptNote({ classId, dynamic, module }: ListenerDraft): string | undefined {
  if (dynamic) return 'api.events.handle made it, and may replace it';
  if (classId) return `"this" is the ${classId}`;
  return module && `Imports from ${module} first`;
}

function Editor({ stored, isNew }: { stored: ListenerDraft; isNew: boolean }): ReactNode {
  const model = useModel();
  const editor = useEditor({
    stored,
    isNew,
    write: (draft) => saveListener(model, draft, isNew),
    link: (draft) => listenerLink({ id: listenerId(draft), classId: draft.classId }),
  });
  const { value, patch, error } = editor;
  const { marks, ...trialListeners } = useScriptMarks(error);

  return (
    <EditorPage
      editor={editor}
      noun="event handler"
      title={listenerId(stored)}
      parent={PARENT}
      remove={() => deleteListener(model, stored)}
      removal="Its script goes with it. This cannot be undone."
      badges={<KindBadge of={value} />}
      actions={<RunsButton handler={listenerId(stored)} />}
    >
      <EditorForm onSave={editor.save}>
        <ListenerForm {...editor} />
      </EditorForm>
      <div className="split" data-fill>
        <Panel
          flush
          title="Script"
          actions={
            <Text size="xs" c="dimmed">
              {scriptNote(value)}
            </Text>
          }
        >
          <Box h="calc(100% - 2.5rem)">
            <CodeEditor
              label="Script"
              value={value.script}
              onChange={(script) => patch({ script })}
              {...marks}
            />
          </Box>
        </Panel>
        <EventTrial draft={value} isNew={isNew} {...trialListeners} />
      </div>
    </EditorPage>
  );
}
