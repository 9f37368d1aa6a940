import type { ReactNode } from 'react';
import { Status, type Tone } from '../../../ui/status.js';
import { CopyField } from '../parts/inputs.js';
import type { Build, Project } from './project.js';

const STATUSES: Record<Build['status'], { label: string; tone: Tone }> = {
  QUEUED: { label: 'Queued', tone: 'info' },
  RUNNING: { label: 'Running', tone: 'info' },
  PULLED: { label: 'Pulled', tone: 'neutral' },
  SUCCEEDED: { label: 'Passed', tone: 'good' },
  PUBLISHED: { label: 'Replaced', tone: 'neutral' },
  FAILED: { label: 'Failed', tone: 'bad' },
};

export function BuildStatus({ build }: { build: Build }): ReactNode {
  const { label, tone } = STATUSES[build.status];
  return build.live ? <Status tone="good">Live</Status> : <Status tone={tone}>{label}</Status>;
}

export function PushUrl({
  project: { hook, hasSecret },
}: {
  project: Pick<Project, 'hook' | 'hasSecret'>;
}): ReactNode {
  return (
    <CopyField
      label="Push URL"
      value={location.origin + hook}
      description={
        hasSecret
          ? "Add it as a webhook in GitHub or GitLab, with the project's push secret."
          : 'It refuses every notice until the project has a push secret.'
      }
    />
  );
}
