import { Button, Group, Stack, Tabs, Text } from '@mantine/core';
import { useHotkeys } from '@mantine/hooks';
import { IconActivity, IconTrash } from '@tabler/icons-react';
import { useQuery } from '@tanstack/react-query';
import { useRef, useState, type ReactNode } from 'react';
import { Link, useNavigate, useParams, useSearchParams } from 'react-router';
import { HANDLER_IDENTIFIERS } from '#domain';
import { api, ApiError, path, queryString } from '../../api/client.js';
import { useModel } from '../../api/model.js';
import { useAction } from '../../api/queries.js';
import { CodeEditor } from '../../editor/code-editor.js';
import { FilterBuilder } from '../../fields/filter-builder.js';
import { allOf, conditionsOf } from '../../fields/filter.js';
import { AFTER_SAVE, confirmAction, UnsavedGuard } from '../../ui/confirm.js';
import { IconButton } from '../../ui/icon-button.js';
import { Page, Panel } from '../../ui/page.js';
import { ErrorAlert, Loaded } from '../../ui/states.js';
import { Status } from '../../ui/status.js';
import { useDraft } from '../../ui/use-draft.js';
import { handlerLink, type Run } from '../runs/run.js';
import { filterFieldsOf, isScript } from './handler.js';
import { OtherKindForm, RegistrationForm } from './registration-form.js';
import { readDraft, saveDraft, type HandlerDraft } from './registration.js';
import { ScriptTools } from './script-tools.js';
import { STARTER_SCRIPT } from './templates.js';
import { TryPanel } from './try-panel.js';
import { VersionsTab } from './versions-tab.js';

const PARENT = { label: 'Handlers', to: '/handlers' };
const BLANK: HandlerDraft = {
  id: '',
  name: '',
  handler: HANDLER_IDENTIFIERS.script,
  objectType: 'DOCUMENT',
  action: 'CREATE',
  phase: 'BEFORE',
  order: 0,
  enabled: true,
  asynchronous: false,
  stopOnException: true,
  script: STARTER_SCRIPT,
  filter: allOf([]),
  authorization: '',
  injectToken: false,
};

export function Component(): ReactNode {
  const { id } = useParams();
  const stored = useQuery({
    queryKey: ['handler', id],
    queryFn: () => readDraft(id ?? ''),
    enabled: id !== undefined,
  });
  if (id === undefined) return <Editor stored={BLANK} isNew />;
  if (stored.data) return <Editor key={id} stored={stored.data} isNew={false} />;
  return (
    <Page title={id} parent={PARENT}>
      <Loaded query={stored}>{() => null}</Loaded>
    </Page>
  );
}

function Editor({ stored, isNew }: { stored: HandlerDraft; isNew: boolean }): ReactNode {
  const model = useModel();
  const navigate = useNavigate();
  const linkedLine = Number(useSearchParams()[0].get('line'));
  const { value, patch, dirty, reset } = useDraft(stored);
  const form = useRef<HTMLFormElement>(null);
  const [tab, setTab] = useState<string | null>('script');
  const [reveal, setReveal] = useState(linkedLine > 0 ? { line: linkedLine } : undefined);
  const [failure, setFailure] = useState<Run['error']>(null);

  const save = useAction(async (sent: HandlerDraft) => ({ sent, document: await saveDraft(sent, stored) }), {
    inline: true,
    done: value.enabled ? 'Saved. The handler is live.' : 'Saved. The handler is off.',
    onDone({ sent, document }) {
      if (isNew) void navigate(handlerLink(document.id), AFTER_SAVE);
      // What was typed while the save was under way stays, as a change to the new version.
      else if (sent === value) reset();
      else patch({ document });
    },
  });
  const remove = useAction(() => api.delete(path`/documents/${stored.id}`), {
    leaves: true,
    done: 'The handler is deleted',
    onDone: () => void navigate('/handlers', AFTER_SAVE),
  });
  const askToDelete = (): void =>
    confirmAction({
      title: `Delete ${stored.name}?`,
      message: 'Its script and all its versions go with it. To stop it for a while, switch it off instead.',
      onConfirm: remove.mutate,
    });
  const askToDiscard = (): void =>
    confirmAction({
      title: 'Discard your changes?',
      message: 'The editor goes back to the saved handler.',
      verb: 'Discard',
      onConfirm() {
        reset();
        save.reset();
      },
    });
  useHotkeys([['mod+S', () => form.current?.requestSubmit()]], [], true);

  function showLine(line: number): void {
    setTab('script');
    setReveal({ line });
  }
  const fields = { value, patch, isNew };
  const scripted = isScript(value);
  const conditions = conditionsOf(value.filter).length;
  const refusal =
    save.error instanceof ApiError
      ? { message: save.error.message, line: save.error.details.line }
      : undefined;

  return (
    <Page
      fill
      title={isNew ? 'New handler' : stored.name}
      parent={PARENT}
      badges={dirty && <Status tone="warning">Unsaved</Status>}
      actions={
        <>
          {stored.document && (
            <IconButton label="Delete the handler" icon={IconTrash} onClick={askToDelete} />
          )}
          {!isNew && (
            <Button
              variant="default"
              component={Link}
              to={`/runs${queryString({ handler: stored.id })}`}
              leftSection={<IconActivity />}
            >
              Runs
            </Button>
          )}
          {dirty && !isNew && (
            <Button variant="default" onClick={askToDiscard}>
              Discard
            </Button>
          )}
          <Button
            type="submit"
            form="registration"
            title="Ctrl+S"
            loading={save.isPending}
            disabled={!dirty && !isNew}
          >
            Save
          </Button>
        </>
      }
    >
      <form
        id="registration"
        ref={form}
        onSubmit={(event) => {
          event.preventDefault();
          if (!save.isPending) save.mutate(value);
        }}
      >
        <RegistrationForm {...fields} />
      </form>
      <ErrorAlert error={save.error} />
      <div className="split" data-fill style={scripted ? undefined : { gridTemplateColumns: '1fr' }}>
        <Panel flush pos="relative">
          <Tabs className="panel-tabs" keepMountedMode="display-none" value={tab} onChange={setTab}>
            <Tabs.List>
              <Tabs.Tab value="script">{scripted ? 'Script' : 'Settings'}</Tabs.Tab>
              <Tabs.Tab value="filter" rightSection={conditions > 0 && <Status>{conditions}</Status>}>
                Filter
              </Tabs.Tab>
              {scripted && stored.document && <Tabs.Tab value="versions">Versions</Tabs.Tab>}
            </Tabs.List>
            {scripted && tab === 'script' && (
              <Group gap={0} pos="absolute" top={7} right={6}>
                <ScriptTools patch={patch} isNew={isNew} />
              </Group>
            )}
            <Tabs.Panel value="script" keepMounted>
              {scripted ? (
                <CodeEditor
                  label="Script"
                  value={value.script}
                  onChange={(script) => patch({ script })}
                  problem={refusal ?? failure}
                  reveal={reveal}
                />
              ) : (
                <OtherKindForm {...fields} />
              )}
            </Tabs.Panel>
            <Tabs.Panel value="filter" style={{ overflowY: 'auto' }}>
              <Stack p="sm" gap="sm">
                <Text c="dimmed">
                  The handler fires only on what matches. Without conditions, it fires every time.
                </Text>
                <FilterBuilder
                  fields={filterFieldsOf(model, value)}
                  value={value.filter}
                  onChange={(filter) => patch({ filter })}
                />
              </Stack>
            </Tabs.Panel>
            <Tabs.Panel value="versions">
              <VersionsTab draft={value} onRestored={reset} />
            </Tabs.Panel>
          </Tabs>
        </Panel>
        {scripted && (
          <TryPanel key={value.objectType} draft={value} onProblem={setFailure} onReveal={showLine} />
        )}
      </div>
      <UnsavedGuard when={dirty} />
    </Page>
  );
}
