import { type Category, PHASES } from '#domain';
import type { ActiveRun, Operation } from '../../../engine/operations/operation.js';
import { handlerIndexOf } from '../../../engine/pipeline/handler-index.js';
import type { Masks } from './masks.js';

/** By the key of their component. */
export type MasksByKey = Map<string, Masks>;

/** What a script has read lasts as long as its run, and says nothing of what its user was shown. */
const ofRuns = new WeakMap<ActiveRun, MasksByKey>();

export function masksOfRun(run: ActiveRun): MasksByKey {
  let masks = ofRuns.get(run);
  if (!masks) ofRuns.set(run, (masks = new Map<string, Masks>()));
  return masks;
}

export function mayBeMasked(op: Operation, objectType: Category): boolean {
  const handlers = op.config.view(handlerIndexOf);
  return PHASES.some((phase) =>
    handlers
      .for(phase, { objectType, action: 'READ' })
      .some(({ registration }) => !registration.asynchronous),
  );
}

export async function findMasks(op: Operation, keys: readonly string[]): Promise<MasksByKey> {
  if (op.run) return new Map(masksOfRun(op.run));
  const rows = await op.db.query<{ component: string; fields: Masks }>(
    'SELECT component, fields FROM masks WHERE scope = $1 AND component = ANY($2) AND user_id = $3',
    [op.scope, keys, op.user],
  );
  return new Map(rows.map(({ component, fields }) => [component, fields]));
}

export async function saveMasks(op: Operation, changed: MasksByKey): Promise<void> {
  if (op.run) for (const [key, masks] of changed) masksOfRun(op.run).set(key, masks);
  if (op.run || changed.size === 0) return;
  await op.db.execute(
    `WITH input AS (SELECT key::bigint AS component, value AS fields FROM jsonb_each($3)),
          cleared AS (DELETE FROM masks WHERE scope = $1 AND user_id = $2
                      AND component IN (SELECT component FROM input WHERE fields = '{}'))
     INSERT INTO masks SELECT $1, component, $2, fields FROM input WHERE fields <> '{}' ORDER BY component
     ON CONFLICT (scope, component, user_id) DO UPDATE SET fields = excluded.fields`,
    [op.scope, op.user, JSON.stringify(Object.fromEntries(changed))],
  );
}
