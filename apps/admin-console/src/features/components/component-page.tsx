import { Tabs } from '@mantine/core';
import type { ReactNode } from 'react';
import { Navigate, useParams } from 'react-router';
import { isRegistration, type Category, type Component, type Permission } from '#domain';
import { CATEGORY_INFO, categoryLink, componentRoute } from '../../api/categories.js';
import { useHasRole } from '../../api/me.js';
import { classLabel, useModel } from '../../api/model.js';
import { useGet } from '../../api/queries.js';
import { humanize } from '../../ui/format.js';
import { Page, Panel } from '../../ui/page.js';
import { Loaded } from '../../ui/states.js';
import { Status } from '../../ui/status.js';
import { useUrlState } from '../../ui/use-url-state.js';
import { handlerLink } from '../runs/run.js';
import { AttachmentsTab } from '../tasks/attachments.js';
import { TaskActions } from '../tasks/task-actions.js';
import { ComponentActions } from './component-actions.js';
import { ChildrenTab, SearchesTab } from './content-tabs.js';
import { DetailsForm } from './details-form.js';
import { FilesTab, type TabProps } from './files-tab.js';
import { HistoryTab, RunsTab } from './history-tabs.js';
import { VersionsTab } from './versions-tab.js';

interface Tab {
  label: string;
  View: (props: TabProps) => ReactNode;
}

const CONTENT: Record<Category, Tab> = {
  DOCUMENT: { label: 'Files', View: FilesTab },
  FOLDER: { label: 'Content', View: ChildrenTab },
  TASK: { label: 'Attachments', View: AttachmentsTab },
  VIRTUAL_FOLDER: { label: 'Content', View: SearchesTab },
};

export function ComponentPage({ category }: { category: Category }): ReactNode {
  const { id = '' } = useParams();
  const route = componentRoute({ category, id });
  const read = useGet<Component[]>(route);
  const permissions = useGet<Permission[]>(`${route}/permissions`, { enabled: read.isSuccess });
  const component = read.data?.[0];
  if (component && isRegistration(component) && component.data.status !== 'DELETED')
    return <Navigate to={handlerLink(id)} replace />;
  if (component && permissions.data)
    return <ComponentView key={id} component={component} permissions={permissions.data} />;
  return (
    <Page title={CATEGORY_INFO[category].singular} parent={parentOf(category)}>
      <Loaded<unknown> query={component ? permissions : read}>{() => null}</Loaded>
    </Page>
  );
}

function parentOf(category: Category): { label: string; to: string } {
  return { label: CATEGORY_INFO[category].plural, to: categoryLink(category) };
}

function ComponentView({
  component,
  permissions,
}: {
  component: Component;
  permissions: Permission[];
}): ReactNode {
  const { category, data } = component;
  const model = useModel();
  const administrator = useHasRole('ADMIN');
  const { params, update } = useUrlState();
  const frozen = data.status === 'CLOSED' || data.status === 'DELETED';
  const may = (permission: Permission): boolean =>
    permissions.includes(permission) && (!frozen || /^(READ|DOWNLOAD)/.test(permission));

  const versioning =
    model.lineage(data.classId).find(({ versioningMode }) => versioningMode)?.versioningMode ?? 'NONE';
  const tabs: Tab[] = [
    CONTENT[category],
    ...(category === 'DOCUMENT' && versioning !== 'NONE' ? [{ label: 'Versions', View: VersionsTab }] : []),
    ...(may('READ_HISTORY') || (category === 'TASK' && may('READ_TASK_HISTORY'))
      ? [{ label: 'History', View: HistoryTab }]
      : []),
    ...(administrator ? [{ label: 'Runs', View: RunsTab }] : []),
  ];
  const tab = tabs.find(({ label }) => label === params.get('tab')) ?? CONTENT[category];

  return (
    <Page
      title={component.name || component.id}
      parent={parentOf(category)}
      badges={
        <>
          <Status tone="info">{classLabel(model, data.classId)}</Status>
          {data.status !== 'NEW' && (
            <Status tone={data.status === 'DELETED' ? 'bad' : 'neutral'}>
              {data.status === 'DELETED' ? 'In the bin' : humanize(data.status)}
            </Status>
          )}
        </>
      }
      actions={<ComponentActions component={component} may={may} />}
    >
      {category === 'TASK' && <TaskActions component={component} may={may} />}
      <div className="split" data-wide={category === 'VIRTUAL_FOLDER' || undefined}>
        <Panel flush>
          <Tabs className="panel-tabs" value={tab.label} onChange={(next) => update({ tab: next })}>
            <Tabs.List>
              {tabs.map(({ label }) => (
                <Tabs.Tab key={label} value={label}>
                  {label}
                </Tabs.Tab>
              ))}
            </Tabs.List>
            {tabs.map(({ label, View }) => (
              <Tabs.Panel key={label} value={label}>
                <View component={component} may={may} />
              </Tabs.Panel>
            ))}
          </Tabs>
        </Panel>
        <DetailsForm component={component} readOnly={!may('UPDATE')} />
      </div>
    </Page>
  );
}
