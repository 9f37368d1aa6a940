import { Button, Group, Stack, Text, UnstyledButton } from '@mantine/core';
import { IconHammer, IconSettings } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { Link, useParams } from 'react-router';
import { api, path } from '../../../api/client.js';
import { useAction, useGet } from '../../../api/queries.js';
import { PendingPage } from '../../../ui/editor-page.js';
import { Page, Panel } from '../../../ui/page.js';
import { Empty, ErrorAlert, Loaded } from '../../../ui/states.js';
import { Ago, Status } from '../../../ui/status.js';
import { useUrlState } from '../../../ui/use-url-state.js';
import { BuildLog } from './build-log.js';
import { BuildStatus, PushUrl } from './project-parts.js';
import { PROJECTS, shortCommit, useBuilds, type Build, type Project } from './project.js';

export function Component(): ReactNode {
  const { id = '' } = useParams();
  const query = useGet<Project[]>(path`/projects/${id}`);
  const [project] = query.data ?? [];
  return project ? (
    <ProjectBuilds project={project} />
  ) : (
    <PendingPage title={id} parent={PROJECTS} query={query} />
  );
}

function ProjectBuilds({ project }: { project: Project }): ReactNode {
  const { id, repository, branch, autoPublish } = project;
  const { update } = useUrlState();
  const start = useAction(() => api.post<Build>(path`/projects/${id}/builds`), {
    onDone: (build) => update({ build: build.id }),
  });
  return (
    <Page
      fill
      title={id}
      parent={PROJECTS}
      badges={<Status>{branch}</Status>}
      description={<span className="verbatim">{repository}</span>}
      actions={
        <>
          <Button
            variant="default"
            component={Link}
            to={path`/projects/edit/${id}`}
            leftSection={<IconSettings />}
          >
            Settings
          </Button>
          <Button leftSection={<IconHammer />} loading={start.isPending} onClick={() => start.mutate()}>
            {autoPublish ? 'Build and publish' : 'Build now'}
          </Button>
        </>
      }
    >
      <PushUrl project={project} />
      <Loaded query={useBuilds(id)}>{(builds) => <Builds builds={builds} />}</Loaded>
    </Page>
  );
}

function Builds({ builds }: { builds: Build[] }): ReactNode {
  const { params, update } = useUrlState();
  const wanted = params.get('build') ?? builds[0]?.id;
  const shown = builds.find(({ id }) => id === wanted);
  if (builds.length === 0)
    return (
      <Panel>
        <Empty icon={IconHammer} title="No build yet">
          A build pulls the branch, checks it and runs its tests. One that fails changes nothing.
        </Empty>
      </Panel>
    );
  return (
    <div
      className="split"
      data-fill
      style={{ gridTemplateColumns: 'clamp(16rem, 30%, 24rem) minmax(0, 1fr)' }}
    >
      <Panel title="Builds" flush>
        <Stack gap={2} p={6} h="calc(100% - 2.5rem)" style={{ overflowY: 'auto' }}>
          {builds.map((build) => (
            <UnstyledButton
              key={build.id}
              className="nav-link"
              display="block"
              py={6}
              aria-pressed={build === shown}
              onClick={() => update({ build: build.id })}
            >
              <Group component="span" gap="xs" wrap="nowrap">
                <Text span truncate fw={500} flex={1}>
                  {build.message ?? (build.finishedAt ? 'Nothing was pulled' : 'Not pulled yet')}
                </Text>
                <BuildStatus build={build} />
              </Group>
              <Text span size="xs" c="dimmed" fw={400}>
                {build.commit && <span className="mono">{shortCommit(build)} · </span>}
                {build.trigger === 'push' ? 'Pushed' : 'Started'} <Ago date={build.createdAt} />
              </Text>
            </UnstyledButton>
          ))}
        </Stack>
      </Panel>
      {shown ? (
        <BuildLog key={shown.id} build={shown} />
      ) : (
        <ErrorAlert error={new Error('That build is no longer kept. Choose another.')} />
      )}
    </div>
  );
}
