import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { isRecord, violationSchema } from '#domain';
import { type Body, ITEM_KINDS, withUnixNewlines } from '#projects';

const stepSchema = z.object({ kind: z.enum(ITEM_KINDS), id: z.string() });
export type PlanStep = z.infer<typeof stepSchema>;

export const planSchema = z
  .object({
    project: z.string(),
    added: z.array(stepSchema),
    changed: z.array(
      stepSchema.extend({
        fields: z.array(z.string()),
        alsoIn: z.array(z.string()).optional().describe('The other projects that deploy it'),
      }),
    ),
    removed: z.array(stepSchema),
    unchanged: z.array(stepSchema),
    constraintViolations: z
      .array(violationSchema)
      .optional()
      .describe('What is stored and breaks a new constraint'),
  })
  .meta({ id: 'DeployPlan' });
export type Plan = z.infer<typeof planSchema>;

/** As JSON has it, and whichever system's line ends a script was saved with. */
function comparable(body: object): Body {
  const json = JSON.stringify(body, (_key, value: unknown) =>
    typeof value === 'string' ? withUnixNewlines(value) : (value ?? undefined),
  );
  return JSON.parse(json) as Body;
}

function byName(list: unknown): Body | undefined {
  if (!Array.isArray(list) || !list.every(isRecord)) return undefined;
  const names = list.map((item) => item.tagName ?? item.symbolicName ?? item.id ?? item.name);
  return names.every((name) => typeof name === 'string')
    ? Object.fromEntries(names.map((name, at) => [name, list[at]]))
    : undefined;
}

function differingKeys(before: Body, after: Body): string[] {
  return Object.keys({ ...before, ...after }).filter((key) => !isDeepStrictEqual(before[key], after[key]));
}

/** The fields that differ. In a list of named things, the names: `tagReferences.Amount`. */
export function changedFields(stored: object, wanted: object): string[] {
  const [before, after] = [comparable(stored), comparable(wanted)];
  return differingKeys(before, after).flatMap((field) => {
    const [was, is] = [byName(before[field]), byName(after[field])];
    const names = was && is ? differingKeys(was, is) : [];
    return names.length > 0 ? names.map((name) => `${field}.${name}`) : field;
  });
}

export function describePlan(plan: Plan): string[] {
  const { added, changed, removed, unchanged, constraintViolations = [] } = plan;
  const others = (projects?: string[]): string =>
    projects ? `; also deployed by ${projects.join(', ')}` : '';
  return [
    ...added.map(({ kind, id }) => `+ ${kind} ${id}`),
    ...changed.map(
      ({ kind, id, fields, alsoIn }) => `~ ${kind} ${id} (${fields.join(', ')}${others(alsoIn)})`,
    ),
    ...removed.map(({ kind, id }) => `- ${kind} ${id}`),
    ...constraintViolations.map(({ message }) => `! ${message}`),
    `${added.length} added, ${changed.length} changed, ${removed.length} removed, ${unchanged.length} unchanged.`,
  ];
}
