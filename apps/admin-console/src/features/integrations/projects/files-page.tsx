import { Drawer } from '@mantine/core';
import { IconDownload, IconFileCode, IconPhoto } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { fold, type Asset, type Library, type ModuleFile } from '#domain';
import { path, queryString, requestBlob, saveFile } from '../../../api/client.js';
import { notifyError, useGet } from '../../../api/queries.js';
import { CodeEditor } from '../../../editor/code-editor.js';
import { DataTable, type Column } from '../../../ui/data-table.js';
import { countOf, formatSize } from '../../../ui/format.js';
import { IconButton } from '../../../ui/icon-button.js';
import { Page, Panel } from '../../../ui/page.js';
import { SearchBox } from '../../../ui/search-box.js';
import { Empty, ErrorAlert, Loaded } from '../../../ui/states.js';
import { useUrlState } from '../../../ui/use-url-state.js';
import { PROJECTS } from './project.js';

async function download(asset: Asset): Promise<void> {
  const name = asset.path.slice(asset.path.lastIndexOf('/') + 1);
  saveFile(await requestBlob('GET', path`/assets/${asset.id}/content`), name);
}

const FILE_COLUMNS: Column<ModuleFile>[] = [
  { title: 'Path', width: '40%', cell: (file) => file.path },
  { title: 'Project', cell: ({ module }) => module },
];
const LIBRARY_COLUMNS: Column<Library>[] = [
  ...FILE_COLUMNS,
  {
    title: 'Length',
    align: 'right',
    cell: ({ source }) => countOf(source.trimEnd().split('\n').length, 'line'),
  },
];
const ASSET_COLUMNS: Column<Asset>[] = [
  ...FILE_COLUMNS,
  { title: 'Type', cell: ({ contentType }) => contentType },
  { title: 'Size', align: 'right', cell: ({ size = 0 }) => formatSize(size) },
  {
    title: 'Download',
    untitled: true,
    width: 48,
    cell: (asset) => (
      <IconButton
        label={`Download ${asset.path}`}
        size="sm"
        display="block"
        icon={IconDownload}
        onClick={() => void download(asset).catch(notifyError)}
      />
    ),
  },
];

export function Component(): ReactNode {
  const { params, update } = useUrlState();
  const [text, libraryId] = [params.get('text'), params.get('library')];
  const matches = ({ id }: ModuleFile): boolean => fold(id).includes(fold(text ?? '').trim());
  const libraries = useGet<Library[]>('/libraries');
  const opened = libraries.data?.find(({ id }) => id === libraryId);
  return (
    <Page
      title="Libraries and assets"
      parent={PROJECTS}
      description="The files that projects have deployed. To change one, deploy its project."
      actions={
        <SearchBox placeholder="Filter" w={180} value={text} onChange={(next) => update({ text: next })} />
      }
    >
      {libraryId && libraries.data && !opened && (
        <ErrorAlert error={new Error(`There is no library "${libraryId}".`)} />
      )}
      <Panel title="Libraries" flush>
        <Loaded query={libraries}>
          {(rows) => (
            <DataTable
              label="Libraries"
              columns={LIBRARY_COLUMNS}
              rows={rows.filter(matches)}
              rowKey={({ id }) => id}
              link={({ id }) => queryString({ text, library: id })}
              empty={
                <Empty icon={IconFileCode} title={text ? 'No library matches the filter' : 'No library yet'}>
                  Scripts import the files in a project&apos;s scripts folder.
                </Empty>
              }
            />
          )}
        </Loaded>
      </Panel>
      <Panel title="Assets" flush>
        <Loaded query={useGet<Asset[]>('/assets')}>
          {(rows) => (
            <DataTable
              label="Assets"
              columns={ASSET_COLUMNS}
              rows={rows.filter(matches)}
              rowKey={({ id }) => id}
              empty={
                <Empty icon={IconPhoto} title={text ? 'No asset matches the filter' : 'No asset yet'}>
                  Scripts read the files in a project&apos;s assets folder.
                </Empty>
              }
            />
          )}
        </Loaded>
      </Panel>
      {opened && (
        <Drawer opened size={720} title={opened.id} onClose={() => update({ library: null })}>
          {/* The editor checks JavaScript, and would underline every type of a TypeScript file. */}
          <CodeEditor
            label="Source"
            readOnly
            language={/\.m?js$/.test(opened.path) ? 'javascript' : 'plaintext'}
            value={opened.source}
            height="calc(100vh - 5rem)"
          />
        </Drawer>
      )}
    </Page>
  );
}
