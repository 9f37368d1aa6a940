import { Button, SimpleGrid, Stack, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link, useParams } from 'react-router';
import { api, path } from '../../../api/client.js';
import { useGet } from '../../../api/queries.js';
import { EditorForm, EditorPage, PendingPage } from '../../../ui/editor-page.js';
import { Panel } from '../../../ui/page.js';
import { useEditor } from '../../../ui/use-editor.js';
import { IdInput } from '../../model/naming-inputs.js';
import { buildsLink } from '../links.js';
import { Choice, SecretInput } from '../parts/inputs.js';
import { PushUrl } from './project-parts.js';
import { ON_PUSH, onPushOf, PROJECTS, type Project } from './project.js';

interface ProjectDraft extends Project {
  secret?: string;
}

const BLANK: ProjectDraft = {
  id: '',
  repository: '',
  branch: 'main',
  autoCompile: true,
  autoPublish: false,
  hasSecret: false,
  hasCredentials: false,
  hook: '',
};

export function Component(): ReactNode {
  const { id } = useParams();
  const query = useGet<Project[]>(path`/projects/${id ?? ''}`, { enabled: id !== undefined });
  const [stored] = query.data ?? [];
  if (id === undefined) return <Editor stored={BLANK} isNew />;
  if (stored) return <Editor key={id} stored={stored} isNew={false} />;
  return <PendingPage title={id} parent={PROJECTS} query={query} />;
}

function Editor({ stored, isNew }: { stored: ProjectDraft; isNew: boolean }): ReactNode {
  const route = path`/projects/${stored.id}`;
  const editor = useEditor({
    stored,
    isNew,
    write: ({ id, repository, branch, autoCompile, autoPublish, secret }) =>
      api.post(isNew ? '/projects' : route, [
        { id, repository: repository.trim(), branch, autoCompile, autoPublish, secret },
      ]),
    link: ({ id }) => buildsLink(id),
  });
  const { value, patch } = editor;
  return (
    <EditorPage
      editor={editor}
      noun="project"
      title={stored.id}
      parent={PROJECTS}
      remove={() => api.delete(route)}
      removal="Its builds go with it. What it has deployed stays."
      actions={
        <Button variant="default" component={Link} to={buildsLink(stored.id)}>
          Builds
        </Button>
      }
    >
      <EditorForm onSave={editor.save}>
        <Panel maw={640}>
          <Stack gap="sm">
            {isNew && <IdInput value={value} patch={patch} isNew />}
            <TextInput
              label="Repository"
              required
              withAsterisk={false}
              placeholder="https://user:token@git.example.com/team/rules.git"
              description={
                stored.hasCredentials
                  ? 'A user and token are stored for it. They are dropped if the address changes.'
                  : 'A user and token in it are encrypted, and never shown. Its host must be in SEPAL_ALLOWED_HOSTS.'
              }
              autoComplete="off"
              value={value.repository}
              onChange={(event) => patch({ repository: event.target.value })}
            />
            <SimpleGrid cols={2}>
              <TextInput
                label="Branch"
                required
                withAsterisk={false}
                value={value.branch}
                onChange={(event) => patch({ branch: event.target.value })}
              />
              <Choice
                label="On a push"
                labels={ON_PUSH}
                value={onPushOf(value)}
                onChange={(step) => patch({ autoCompile: step !== 'pull', autoPublish: step === 'publish' })}
              />
            </SimpleGrid>
            <SecretInput
              label="Push secret"
              description="The secret of GitHub's webhook, or GitLab's token. Without one, builds start only by hand."
              stored={stored.hasSecret}
              value={value.secret}
              onChange={(secret) => patch({ secret })}
            />
            {!isNew && <PushUrl project={stored} />}
          </Stack>
        </Panel>
      </EditorForm>
    </EditorPage>
  );
}
