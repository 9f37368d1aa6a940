import { Box, Button, Group, Stack } from '@mantine/core';
import { notifications } from '@mantine/notifications';
import { modals } from '@mantine/modals';
import { IconColumns3, IconDownload, IconFilter, IconPlus, IconTerminal2 } from '@tabler/icons-react';
import { useState, type ReactNode } from 'react';
import { Link } from 'react-router';
import { hiddenTagClasses, tagsDenied, type Category } from '#domain';
import { CATEGORY_INFO, categoryLink } from '../../api/categories.js';
import { queryString, requestBlob, saveFile } from '../../api/client.js';
import { useCaller } from '../../api/me.js';
import { useModel } from '../../api/model.js';
import { useAction } from '../../api/queries.js';
import { searchRoute, useSearchPage } from '../../api/search.js';
import { fieldNamed, fieldsOf, systemField } from '../../fields/fields.js';
import { FilterBuilder } from '../../fields/filter-builder.js';
import { conditionsOf } from '../../fields/filter.js';
import { Pager } from '../../ui/data-table.js';
import { IconButton } from '../../ui/icon-button.js';
import { Page, Panel } from '../../ui/page.js';
import { SearchBox } from '../../ui/search-box.js';
import { Empty, Loaded } from '../../ui/states.js';
import { Status } from '../../ui/status.js';
import { useDebouncedDraft } from '../../ui/use-debounced-draft.js';
import { useUrlState } from '../../ui/use-url-state.js';
import { useCreatableClasses } from '../components/use-creatable-classes.js';
import { Facet } from './facet.js';
import { FieldChooser } from './field-chooser.js';
import { ResultsTable } from './results-table.js';
import {
  classOf,
  curlCommand,
  defaultColumns,
  filterText,
  parseFilter,
  PICK,
  selectionOf,
  stateOf,
} from './search-state.js';
import { StoredSearches } from './stored-searches.js';

const PAGE_SIZE = 25;
const CONTENT = systemField('content', 'Text of the files');

async function copyCommand(command: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(command);
    notifications.show({ message: 'Copied. Set SEPAL_TOKEN before you run it.' });
  } catch {
    // Browsers keep the clipboard from pages that are served over plain HTTP.
    modals.open({
      title: 'Copy this command',
      size: 'lg',
      children: <pre className="mono verbatim">{command}</pre>,
    });
  }
}

export function SearchPage({ category }: { category: Category }): ReactNode {
  const { singular, plural, icon, slug } = CATEGORY_INFO[category];
  const model = useModel();
  const caller = useCaller();
  const { params, page, update } = useUrlState();
  const state = stateOf(params);
  const classId = classOf(state);
  const [draft, setDraft] = useDebouncedDraft(params.get('filter') ?? '', (filter) => update({ filter }));
  const conditions = conditionsOf(state.filter).length;
  const [building, setBuilding] = useState<boolean>();
  const showsFilter = building ?? draft !== '';

  const hidden = classId
    ? tagsDenied(model, caller, classId, 'READ')
    : [...hiddenTagClasses(model, caller, category).keys()];
  const fields = fieldsOf(model, category, classId).filter(({ name }) => !hidden.includes(name));
  const columns =
    state.columns ?? defaultColumns(model, category, classId).filter((name) => !hidden.includes(name));
  const lists = fields
    .filter(({ system, choices }) => !system && choices)
    .slice(0, 3)
    .map(({ name }) => name);
  const facets = [
    ...new Set([
      ...(state.facets ?? ['classid', ...(category === 'TASK' ? ['status', 'assignee'] : lists)]),
      ...state.picks.keys(),
    ]),
  ];

  const request = {
    selectClause: { fields: columns },
    ...selectionOf(state, category),
    orderClauses: state.sort ? [state.sort] : [],
  };
  const paged = { ...request, start: (page - 1) * PAGE_SIZE, max: PAGE_SIZE };
  const { page: results, count } = useSearchPage(category, paged);
  const exportCsv = useAction(async () =>
    saveFile(await requestBlob('POST', `${searchRoute(category)}/csv`, { body: request }), `${slug}.csv`),
  );
  const creatable = useCreatableClasses(category).length > 0;
  const narrowed = state.text !== '' || conditions > 0 || state.picks.size > 0;

  const empty = narrowed ? (
    <Empty
      icon={icon}
      title="Nothing matches"
      action={
        <Button variant="default" component={Link} to={categoryLink(category)}>
          Clear the search
        </Button>
      }
    />
  ) : (
    <Empty icon={icon} title={`No ${plural.toLowerCase()} yet`}>
      {model.classesOf(category).length === 0 &&
        `A ${singular.toLowerCase()} needs a class, and none is defined.`}
    </Empty>
  );

  return (
    <Page
      title={plural}
      actions={
        <>
          <StoredSearches category={category} request={request} />
          {creatable && (
            <Button
              component={Link}
              to={`${categoryLink(category)}/new${queryString({ class: classId })}`}
              leftSection={<IconPlus />}
            >
              New {singular.toLowerCase()}
            </Button>
          )}
        </>
      }
    >
      <Group gap="xs" wrap="nowrap">
        <SearchBox
          flex={1}
          placeholder={
            category === 'DOCUMENT' ? 'Search names, tags and the text of files' : 'Search names and tags'
          }
          value={params.get('text')}
          onChange={(text) => update({ text })}
        />
        <Button
          variant={showsFilter ? 'light' : 'default'}
          aria-expanded={showsFilter}
          leftSection={<IconFilter />}
          rightSection={conditions > 0 && <Status>{conditions}</Status>}
          onClick={() => setBuilding(!showsFilter)}
        >
          Filter
        </Button>
        <FieldChooser
          variant="default"
          leftSection={<IconColumns3 />}
          fields={fields}
          chosen={columns}
          onChange={(names) => update({ columns: names.join(',') })}
        >
          Columns
        </FieldChooser>
        <IconButton
          label="Export as CSV"
          icon={IconDownload}
          variant="default"
          size={32}
          loading={exportCsv.isPending}
          onClick={() => exportCsv.mutate()}
        />
        <IconButton
          label="Copy as curl"
          icon={IconTerminal2}
          variant="default"
          size={32}
          onClick={() =>
            void copyCommand(curlCommand(`${location.origin}/rest${searchRoute(category)}`, paged))
          }
        />
      </Group>
      {showsFilter && (
        <Panel>
          <FilterBuilder
            fields={category === 'DOCUMENT' ? [...fields, CONTENT] : fields}
            value={parseFilter(draft)}
            onChange={(filter) => {
              setBuilding(true);
              setDraft(filterText(filter));
            }}
          />
        </Panel>
      )}
      <Group align="flex-start" wrap="nowrap">
        <Stack w={164} flex="none" gap="sm" component="section" aria-label="Facets">
          {facets.map((name) => (
            <Facet
              key={name}
              category={category}
              state={state}
              field={fieldNamed(model, fields, name)}
              onPick={(value) => update({ [PICK + name]: value })}
            />
          ))}
          <div>
            <FieldChooser
              variant="subtle"
              size="compact-xs"
              fields={fields.filter(({ name, type }) => name !== 'id' && type !== 'TEXT')}
              chosen={facets}
              onChange={(names) => update({ facets: names.join(',') })}
            >
              Choose facets
            </FieldChooser>
          </div>
        </Stack>
        <Box flex={1} miw={0} aria-busy={results.isPlaceholderData}>
          <Loaded query={results}>
            {({ results: rows }) => (
              <Panel flush>
                <ResultsTable
                  category={category}
                  rows={rows}
                  columns={columns}
                  sort={state.sort}
                  onSort={(sort) => update({ sort })}
                  empty={empty}
                />
                <Pager page={page} size={PAGE_SIZE} {...count} onChange={(next) => update({ page: next })} />
              </Panel>
            )}
          </Loaded>
        </Box>
      </Group>
    </Page>
  );
}
