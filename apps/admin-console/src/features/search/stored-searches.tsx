import { Button, Menu, Modal, TextInput } from '@mantine/core';
import { IconBookmark, IconChevronDown, IconDeviceFloppy, IconPlus, IconTrash } from '@tabler/icons-react';
import { useState, type ReactNode } from 'react';
import { Link, useSearchParams } from 'react-router';
import type { Category } from '#domain';
import { api, only, path, queryString } from '../../api/client.js';
import { useHasRole, useMe } from '../../api/me.js';
import { labelOf, type Labels } from '../../api/model.js';
import { usePrincipals } from '../../api/people.js';
import { useAction, useGet } from '../../api/queries.js';
import { PrincipalsInput } from '../../fields/principal-input.js';
import { confirmAction } from '../../ui/confirm.js';
import { ActionForm } from '../../ui/form.js';
import { useUrlState } from '../../ui/use-url-state.js';
import { paramsOf, type Request } from './search-state.js';

interface StoredSearch {
  id: string;
  category: Category;
  displayNames?: Labels;
  request: Request;
  data?: { owner?: string };
}

interface StoredSearchesProps {
  category: Category;
  /** The search on screen. */
  request: Request;
}

export function StoredSearches({ category, request }: StoredSearchesProps): ReactNode {
  const me = useMe();
  const administrator = useHasRole('ADMIN');
  const [params] = useSearchParams();
  const [naming, setNaming] = useState(false);
  const searches = (useGet<StoredSearch[]>('/storedsearch').data ?? []).filter(
    (search) => search.category === category,
  );
  const current = searches.find(({ id }) => id === params.get('stored'));
  const own = current && (administrator || current.data?.owner === me.id) ? current : undefined;
  const replace = useAction(
    (search: StoredSearch) =>
      api.post(path`/storedsearch/${search.id}`, [{ ...search, request: { ...search.request, ...request } }]),
    { done: 'The stored search is updated' },
  );
  const remove = useAction((id: string) => api.delete(path`/storedsearch/${id}`), {
    done: 'The stored search is deleted',
  });

  return (
    <>
      <Menu width={280}>
        <Menu.Target>
          <Button
            variant="default"
            maw={260}
            leftSection={<IconBookmark />}
            rightSection={<IconChevronDown />}
          >
            {current ? labelOf(current) : 'Stored searches'}
          </Button>
        </Menu.Target>
        <Menu.Dropdown>
          {searches.map((search) => (
            <Menu.Item
              key={search.id}
              component={Link}
              to={queryString({ stored: search.id, ...paramsOf(search.request) })}
            >
              {labelOf(search)}
            </Menu.Item>
          ))}
          {searches.length > 0 && <Menu.Divider />}
          <Menu.Item leftSection={<IconPlus />} onClick={() => setNaming(true)}>
            Store this search
          </Menu.Item>
          {own && (
            <>
              <Menu.Item leftSection={<IconDeviceFloppy />} onClick={() => replace.mutate(own)}>
                Update the stored search
              </Menu.Item>
              <Menu.Item
                leftSection={<IconTrash />}
                onClick={() =>
                  confirmAction({
                    title: `Delete ${labelOf(own)}?`,
                    message: 'Those with whom it is shared lose it too.',
                    onConfirm: () => remove.mutate(own.id),
                  })
                }
              >
                Delete the stored search
              </Menu.Item>
            </>
          )}
        </Menu.Dropdown>
      </Menu>
      <Modal opened={naming} onClose={() => setNaming(false)} title="Store this search">
        <StoreForm category={category} request={request} onDone={() => setNaming(false)} />
      </Modal>
    </>
  );
}

function StoreForm({ category, request, onDone }: StoredSearchesProps & { onDone: () => void }): ReactNode {
  const { update } = useUrlState();
  const { Groups, Teams } = usePrincipals();
  const [name, setName] = useState('');
  const [shared, setShared] = useState<string[]>([]);
  const recipients = {
    users: shared.filter((id) => !Groups.includes(id) && !Teams.includes(id)),
    groups: shared.filter((id) => Groups.includes(id)),
    profiles: shared.filter((id) => Teams.includes(id)),
  };
  const store = useAction(
    async () =>
      only(
        await api.post<StoredSearch[]>('/storedsearch', [
          { category, displayNames: [{ language: 'EN', value: name }], request, recipients },
        ]),
      ),
    {
      inline: true,
      done: 'The search is stored',
      onDone({ id }) {
        update({ stored: id });
        onDone();
      },
    },
  );
  return (
    <ActionForm action={store} verb="Store" onClose={onDone}>
      <TextInput
        label="Name"
        required
        data-autofocus
        value={name}
        onChange={(event) => setName(event.target.value)}
      />
      <PrincipalsInput
        label="Share with"
        description="Each of them finds only what they may read."
        everyone
        value={shared}
        onChange={setShared}
      />
    </ActionForm>
  );
}
