import { Any } from 'typeorm';
import { type Category, type Component, fold, type Model, normalize, parseDate } from '#domain';
import { indexRows } from '#search';
import type { Operation } from '../../engine/operations/operation.js';
import type { Session } from '../../platform/database/session.js';
import { notePartChanges } from './component-topics.js';
import { ComponentEntity } from './components.entities.js';

export interface StoredComponent {
  /** Internal, and never reused. Other tables refer to the component by it. */
  key: string;
  component: Component;
}

const SELECT = 'SELECT key, body AS component FROM components WHERE scope = $1';

const STORED = { key: true, component: true };

export function findByIds(
  op: Operation,
  category: Category,
  ids: readonly string[],
): Promise<StoredComponent[]> {
  // The most frequent read, from routes and handlers alike. Prepared, it takes half the time.
  if (ids.length === 1)
    return op.db.query(`${SELECT} AND category = $2 AND id = $3`, [op.scope, category, ids[0]]);
  return op.db
    .table(ComponentEntity)
    .find({ select: STORED, where: { scope: op.scope, category, id: Any(ids) } });
}

/** In the order of their ids, so that two batches cannot each hold a row that the other needs. */
export function lockByIds(
  op: Operation,
  category: Category,
  ids: readonly string[],
): Promise<StoredComponent[]> {
  return op.db.execute(`${SELECT} AND category = $2 AND id = ANY($3) ORDER BY id FOR UPDATE`, [
    op.scope,
    category,
    ids,
  ]);
}

/** Keeps them from being deleted until this transaction ends. */
export function holdByIds(
  op: Operation,
  category: Category,
  ids: readonly string[],
): Promise<StoredComponent[]> {
  return op.db.execute(`${SELECT} AND category = $2 AND id = ANY($3) ORDER BY id FOR KEY SHARE`, [
    op.scope,
    category,
    ids,
  ]);
}

export function findByKeys(op: Operation, keys: readonly string[]): Promise<StoredComponent[]> {
  return op.db.table(ComponentEntity).find({ select: STORED, where: { scope: op.scope, key: Any(keys) } });
}

/** Every component that has a value for a tag, a page at a time. */
export async function* componentsWithTag(op: Operation, tag: string): AsyncGenerator<StoredComponent[]> {
  for (let after = '0'; ;) {
    const page = await op.db.execute<StoredComponent>(
      `${SELECT} AND key IN (
         SELECT component FROM tag_values
         WHERE scope = $1 AND tag = $2 AND component > $3 ORDER BY component LIMIT 1000
       ) ORDER BY key`,
      [op.scope, tag, after],
    );
    const last = page.at(-1);
    if (!last) return;
    yield page;
    after = last.key;
  }
}

/** Some component that has this class, ACL or workflow. */
export async function findOneUsing(
  op: Operation,
  column: 'classId' | 'acl' | 'workflow',
  id: string,
): Promise<Component | undefined> {
  return (await op.db.table(ComponentEntity).findOneBy({ scope: op.scope, [column]: id }))?.component;
}

const COPIED =
  'name, name_folded, class_id, acl, owner, status, workflow, assignee, created_at, updated_at, body';

const INPUT = `input AS (
  SELECT * FROM jsonb_to_recordset($2) AS (
    key bigint, category text, id text, name text, name_folded text, class_id text, acl text, owner text, status text,
    workflow text, assignee text, created_at bigint, updated_at bigint, body jsonb, tags jsonb)
)`;

const indexTagsOf = (source: string): string => `INSERT INTO tag_values
  SELECT tag.* FROM ${source}, jsonb_array_elements(tags) AS entry,
    jsonb_populate_record(NULL::tag_values, entry || jsonb_build_object('scope', $1::text, 'component', source.key)) AS tag`;

function inputOf(model: Model, stored: readonly StoredComponent[]): string {
  return JSON.stringify(stored.map((each) => rowOf(model, each)));
}

function rowOf(model: Model, { key, component }: StoredComponent): object {
  const { data, workflow, assignee } = component;
  return {
    key,
    category: component.category,
    id: component.id,
    name: normalize(component.name),
    name_folded: fold(component.name),
    class_id: data.classId,
    acl: data.ACL,
    owner: normalize(data.owner),
    status: data.status,
    workflow: workflow && normalize(workflow),
    assignee: assignee && normalize(assignee),
    created_at: parseDate(data.creationDate),
    updated_at: parseDate(data.lastUpdateDate),
    body: component,
    tags: indexRows(component, model),
  };
}

export async function reserveKeys(db: Session, count: number): Promise<string[]> {
  const rows = await db.query<{ key: string }>(
    "SELECT nextval('components_key_seq') AS key FROM generate_series(1, $1)",
    [count],
  );
  return rows.map(({ key }) => key);
}

const INSERT = `INSERT INTO components (scope, key, category, id, ${COPIED})
  SELECT $1, key, category, id, ${COPIED} FROM input`;
const INSERT_UNLESS_TAKEN = `WITH ${INPUT}, stored AS (${INSERT} ON CONFLICT DO NOTHING RETURNING key),
  indexed AS (${indexTagsOf('input AS source JOIN stored USING (key)')})
  SELECT id FROM input WHERE key NOT IN (SELECT key FROM stored) LIMIT 1`;
const INSERT_NEW = `WITH ${INPUT}, stored AS (${INSERT}) ${indexTagsOf('input AS source')}`;

/** Stores components with their search rows. Answers the first id that is taken, if one is. */
export async function insertComponents(
  op: Operation,
  stored: readonly StoredComponent[],
): Promise<string | undefined> {
  const [taken] = await op.db.query<{ id: string }>(INSERT_UNLESS_TAKEN, [
    op.scope,
    inputOf(op.model, stored),
  ]);
  return taken?.id;
}

/** The same for ids that nobody else can know yet, so that there is no answer to wait for. */
export function insertNewComponents(op: Operation, stored: readonly StoredComponent[]): Promise<void> {
  return op.db.defer(INSERT_NEW, [op.scope, inputOf(op.model, stored)]);
}

export async function updateComponents(op: Operation, updated: readonly StoredComponent[]): Promise<void> {
  const keys = updated.map(({ key }) => key);
  await op.db.execute('DELETE FROM tag_values WHERE scope = $1 AND component = ANY($2)', [op.scope, keys]);
  await op.db.execute(
    `WITH ${INPUT}, stored AS (
       UPDATE components SET (${COPIED}) = (${COPIED.replace(/\w+/g, 'input.$&')})
       FROM input WHERE scope = $1 AND components.key = ANY($3) AND components.key = input.key
     ) ${indexTagsOf('input AS source')}`,
    [op.scope, inputOf(op.model, updated), keys],
  );
}

/** With everything that refers to them, except their facts and files. */
export async function deleteComponents(op: Operation, keys: readonly string[]): Promise<void> {
  const parents = await op.db.execute<{ folder: string }>(
    `WITH tags AS (DELETE FROM tag_values WHERE scope = $1 AND component = ANY($2)),
          text AS (DELETE FROM document_text WHERE scope = $1 AND component = ANY($2)),
          versions AS (DELETE FROM document_versions WHERE scope = $1 AND document = ANY($2)),
          parents AS (DELETE FROM folder_children WHERE scope = $1 AND child = ANY($2) RETURNING folder),
          reserved AS (DELETE FROM reservations WHERE scope = $1 AND component = ANY($2)),
          favored AS (DELETE FROM favorites WHERE scope = $1 AND component = ANY($2)),
          masked AS (DELETE FROM masks WHERE scope = $1 AND component = ANY($2)),
          deleted AS (DELETE FROM components WHERE scope = $1 AND key = ANY($2))
     SELECT DISTINCT folder FROM parents`,
    [op.scope, keys],
  );
  notePartChanges(
    op,
    'children',
    parents.map(({ folder }) => folder),
  );
}
