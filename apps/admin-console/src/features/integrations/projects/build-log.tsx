import { Box, Button, Loader, Text } from '@mantine/core';
import { useLayoutEffect, useRef, type ReactNode } from 'react';
import { api, path } from '../../../api/client.js';
import { useAction } from '../../../api/queries.js';
import { confirmAction } from '../../../ui/confirm.js';
import { formatDuration } from '../../../ui/format.js';
import { Panel } from '../../../ui/page.js';
import { shortCommit, type Build } from './project.js';

const NEAR_THE_END_PX = 24;

function PublishButton({ build }: { build: Build }): ReactNode {
  const commit = shortCommit(build) ?? '';
  const publish = useAction(() => api.post(path`/projects/${build.project}/builds/${build.id}/publish`), {
    done: `Published ${commit}`,
  });
  const ask = (): void =>
    confirmAction({
      title: `Publish ${commit}?`,
      message: `The configuration of ${build.project} becomes that of this commit, all or nothing. Stored documents are kept.`,
      verb: 'Publish',
      harmless: true,
      onConfirm: publish.mutate,
    });
  return (
    <Button size="compact-sm" variant="light" loading={publish.isPending} onClick={ask}>
      {build.status === 'PUBLISHED' ? 'Publish again' : 'Publish'}
    </Button>
  );
}

/** A build's log, which follows new lines unless the reader has scrolled up. */
export function BuildLog({ build }: { build: Build }): ReactNode {
  const { log, status, commit, createdAt, finishedAt } = build;
  const view = useRef<HTMLDivElement>(null);
  const following = useRef(true);
  useLayoutEffect(() => {
    if (following.current) view.current?.scrollTo({ top: view.current.scrollHeight });
  }, [log]);

  return (
    <Panel
      flush
      title={commit ? `Log of ${shortCommit(build) ?? ''}` : 'Log'}
      actions={
        <>
          {finishedAt ? (
            <Text size="xs" c="dimmed">
              {formatDuration(Date.parse(finishedAt) - Date.parse(createdAt))}
            </Text>
          ) : (
            <Loader size="xs" />
          )}
          {(status === 'SUCCEEDED' || status === 'PUBLISHED') && <PublishButton build={build} />}
        </>
      }
    >
      <Box
        ref={view}
        role="log"
        aria-label="Build log"
        tabIndex={0}
        p="sm"
        h="calc(100% - 2.5rem)"
        bg="var(--sepal-surface)"
        style={{ overflowY: 'auto' }}
        onScroll={({ currentTarget: { scrollHeight, scrollTop, clientHeight } }) => {
          following.current = scrollHeight - scrollTop - clientHeight < NEAR_THE_END_PX;
        }}
      >
        <pre className="mono verbatim">{log || 'Waiting for its turn…'}</pre>
      </Box>
    </Panel>
  );
}
