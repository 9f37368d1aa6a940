// The requests whose replies are recorded: reads of all the data, then requests that are refused.
import { component, PASSWORDS, SCOPE } from './data-set.mjs';

const CATEGORIES = ['documents', 'folders', 'tasks', 'virtualFolder'];
const LISTS = `tagclass tagcategory documentclass folderclass taskclass virtualfolderclass workflow acl
  users groups users?resolveAuthorities=true storedsearch eventhandlers libraries assets environment connectors
  connectors/ledger/status connectors/signatures/status projects projects/letters/builds handlers
  handlers/runs?max=1000 events/handlers events/scheduled jobs/waiting jobs/processing jobs/errors
  scope/${SCOPE} assets/billing%2Ffooter.txt/content`.split(/\s+/);

const where = (name, operator, ...values) => ({
  filterClauses: [{ criteria: [{ name, operator, values }] }],
});
const SEARCHES = [
  where('content', 'CONTAINS', 'planks oak'),
  where('content', 'EQUALS_TO', 'livre a l entrepot'),
  where('content', 'CONTAINS', '請求書'),
  where('content', 'CONTAINS', 'handwritten'),
  where('content', 'CONTAINS', 'definitive'),
  where('content', 'CONTAINS', 'tentative'),
  where('content', 'CONTAINS', 'belated'),
  where('name', 'CONTAINS', 'ETE'),
  where('Client', 'STARTS_WITH', 'cafe'),
  where('Sites', 'EQUALS_TO', '東京'),
  where('Notes', 'ENDS_WITH', 'long text '),
  where('Amount', 'BETWEEN', '15', '1300'),
  where('DueDate', 'GREATER_THAN', '2030-01-01'),
  {
    selectClause: { fields: ['name', 'owner', 'status', 'acl', 'Client', 'Amount', 'Sites', 'Paid'] },
    orderClauses: [{ name: 'Amount', ascending: true }],
    aggregation: { field: 'Client', nested: [{ field: 'classid' }] },
  },
];

async function readComponents(ask) {
  for (const category of CATEGORIES) {
    const ids = [];
    for (const search of ['search', 'recoverybin/search']) {
      const { results } = await ask('admin', `POST /rest/${category}/${search}`, { max: 100 });
      ids.push(...results.map(({ id }) => id));
    }
    for (const user of ['clerk', 'approver']) await ask(user, `POST /rest/${category}/search`, { max: 100 });
    for (const id of ids) {
      const path = `/rest/${category}/${id}`;
      const [{ files = [] }] = await ask('admin', `GET ${path}`);
      await ask('admin', `GET ${path}/facts`);
      if (category === 'folders') await ask('admin', `GET ${path}/children`);
      if (category === 'virtualFolder') await ask('admin', `GET ${path}/content`);
      if (category !== 'documents' || files.length === 0) continue;
      const { versions } = await ask('admin', `GET ${path}/versions`);
      const all = [...files, ...versions.flatMap((version) => version.Document.files)];
      for (const file of new Set(all.map((file) => file.id)))
        await ask('admin', `GET ${path}/files/${file}/content`);
    }
  }
}

async function readAsUsers(ask, upload) {
  await ask('root', 'GET /rest/scope/default');
  await ask('root', 'GET /rest/documents/invoice-1');
  for (const user of ['root', 'admin', 'clerk', 'approver']) await ask(user, 'GET /rest/me');
  for (const user of ['clerk', 'approver']) {
    for (const path of ['documents/invoice-1', 'documents/invoice-1/permissions', 'storedsearch'])
      await ask(user, `GET /rest/${path}`);
    await ask(user, 'GET /rest/preferences/favorites');
    await ask(user, 'GET /api/IndexInvoice');
  }
  await ask('viewer', 'GET /rest/documents/invoice-1');
  await ask('clerk', `GET /rest/files/tmp/${upload}`);
  await ask('clerk', 'POST /rest/reservation', [{ id: 'credit-1', category: 'DOCUMENT' }]);
  await ask('clerk', 'GET /core/rest/folders/year/');
}

/** `[status, user, request, body]`. */
function refusals() {
  const create = (status, tags, id = 'new') => [
    status,
    'admin',
    'POST /rest/documents',
    [component(id, 'Invoice', { Client: 'Birch', ...tags })],
  ];
  const signIn = (status, user, password) => [
    status,
    null,
    'POST /rest/authentication',
    { user, password, scope: SCOPE },
  ];
  const stale = component(
    'invoice-2',
    'Invoice',
    { Client: 'A' },
    { data: { classId: 'Invoice', version: 99 } },
  );
  return [
    signIn(401, 'nobody', 'wrong'),
    signIn(429, 'locked', PASSWORDS.clerk),
    signIn(401, 'expired', PASSWORDS.clerk),
    signIn(400, 'clerk', 5),
    [401, null, 'GET /rest/me'],
    [403, 'viewer', 'GET /rest/documents/contract-1'],
    [403, 'viewer', 'DELETE /rest/documents/invoice-1'],
    [404, 'clerk', 'GET /rest/documents/invoice-2'],
    [404, 'admin', 'GET /rest/documents/purged'],
    [403, 'clerk', 'GET /rest/jobs/errors'],
    [403, 'clerk', 'POST /rest/documents/search', where('Margin', 'GREATER_THAN', '0')],
    [403, 'approver', 'DELETE /rest/documents/invoice-1'],
    [409, 'admin', 'DELETE /rest/documents/credit-1'],
    [409, 'admin', 'DELETE /rest/folders/year'],
    [409, 'admin', 'DELETE /rest/documentclass/Contract'],
    [409, 'admin', 'POST /rest/documents/invoice-2', [stale]],
    [400, 'admin', 'GET /rest/handlers/runs?max=many'],
    [400, 'admin', 'GET /rest/handlers/runs?outcome=GOOD'],
    [400, 'admin', 'POST /rest/token/user?validityTime=0'],
    [400, 'admin', 'POST /rest/documents/search', where('Clinet', 'EQUALS_TO', 'A')],
    [400, 'admin', 'POST /rest/documents', '[{'],
    [400, 'admin', 'POST /rest/events', { params: {} }],
    [400, 'approver', 'PUT /rest/tasks/review-2/answer', { id: 'Reject' }],
    create(409, {}, 'invoice-1'),
    create(400, { Client: [] }),
    create(400, { Client: ['A', 'B'] }),
    create(400, { Unknown: 'A' }),
    create(400, { Reference: 'A' }),
    create(400, { Department: 'A' }),
    create(400, { DueDate: 'A' }),
    create(422, { Boxes: 3 }),
    create(422, { Amount: -1 }),
    [400, 'admin', 'POST /api/CreateInvoice', { mutation: { Client: 'A', Amount: 'much' } }],
    [404, 'admin', 'GET /api/ReadInvoice?id=purged'],
    [401, null, `POST /hooks/${SCOPE}/signatures/completed?key=wrong`, {}],
    [401, null, `POST /hooks/git/${SCOPE}/letters`, {}],
  ];
}

/** `ask(user, request, body, status)` records a reply, and answers its body. */
export async function askEverything(ask, upload) {
  for (const list of LISTS) await ask('admin', `GET /rest/${list}`);
  await ask('admin', 'POST /rest/facts', { max: 1000 });
  for (const search of SEARCHES) await ask('admin', 'POST /rest/documents/search', search);
  await ask('admin', 'POST /rest/documents/search/csv', { selectClause: SEARCHES.at(-1).selectClause });
  await readComponents(ask);
  await readAsUsers(ask, upload);
  // Last, since a refusal may leave a run.
  for (const [status, user, request, body] of refusals()) await ask(user, request, body, status);
}
