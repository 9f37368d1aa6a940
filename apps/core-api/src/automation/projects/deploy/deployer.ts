import { Injectable } from '@nestjs/common';
import { modelIdSchema, nounOf, quote, requireRole, SepalError, suggestion } from '#domain';
import { ITEM_KINDS, type Mistake, mistakeIn, type Project, type ProjectItem, refusalOf } from '#projects';
import { checkLibrary, ScriptFault } from '#script-handlers';
import { definitionUsing, withClassUsersUnchecked } from '../../../content/model/class-users.js';
import { newConstraintFaults } from '../../../content/model/constraint-faults.js';
import { inUse } from '../../../content/model/model-access.js';
import { findViolations } from '../../../content/model/violations.js';
import type { ScopeConfig } from '../../../engine/configuration/scope-config.js';
import { lockDefinitions, writeDefinitions } from '../../../engine/definitions/definitions.repository.js';
import type { Operation } from '../../../engine/operations/operation.js';
import { CONNECTORS, strandedStep, withStepsUnchecked } from '../../connectors/connector-kind.js';
import { type Deployment, DEPLOYMENTS, holdersOf, isPermanent } from '../../deployments/deployments.js';
import { originsOf } from '../../deployments/script-origins.js';
import { LIBRARIES, librariesOf, refusalOf as scriptRefusalOf } from '../../scripts/linking.js';
import { withScriptsCheckedAtEnd } from '../../scripts/saved-scripts.js';
import { changedFields, type Plan, type PlanStep } from './plan.js';
import { lostValues } from './stored-values.js';
import { Targets } from './targets.js';

/** Thrown to undo a write that turned out to change nothing. */
class NoChange extends Error {}

interface Refusal extends PlanStep {
  error: SepalError;
}

interface Step extends PlanStep {
  perform(): Promise<void>;
}

const byKind = (a: PlanStep, b: PlanStep): number => ITEM_KINDS.indexOf(a.kind) - ITEM_KINDS.indexOf(b.kind);

/** Makes a scope's configuration match a project, all or nothing. */
@Injectable()
export class Deployer {
  constructor(private readonly targets: Targets) {}

  /** Answers what it did, or throws one error that lists every mistake. */
  async deploy(op: Operation, project: Project): Promise<Plan> {
    requireRole(op.caller, ['ADMIN'], 'deploy a project');
    // The mistakes say so. Nothing can be tried under a name that cannot be stored.
    if (!modelIdSchema.safeParse(project.name).success) throw refusalOf(project.mistakes);
    await lockDefinitions(op);
    const before = op.config;
    const plan: Plan = { project: project.name, added: [], changed: [], removed: [], unchanged: [] };

    const saves = project.items
      .toSorted(byKind)
      .map((item) => ({ ...item, perform: () => this.save(op, item, plan) }));
    // What could not be read is not gone.
    const removals = (project.mistakes.length > 0 ? [] : this.dropped(op, project)).map((step) => ({
      ...step,
      perform: async () => {
        await this.targets.of[step.kind].remove(op, step.id);
        plan.removed.push(step);
      },
    }));
    // First, since a registration learns from it whose libraries to import.
    await record(op, project, project.items);
    const refusals = await withStepsUnchecked(op, () =>
      withClassUsersUnchecked(op, () => performWithScripts(op, project, [...saves, ...removals])),
    );
    if (project.mistakes.length + refusals.length === 0)
      refusals.push(
        ...strandedSteps(op, before),
        ...classesStillUsed(op, before),
        ...unsoundClasses(op, before),
      );
    if (project.mistakes.length === 0) refusals.push(...(await lostValues(op, before.model)));

    const mistakes = [...project.mistakes, ...missingDependencies(op, project), ...locate(project, refusals)];
    if (mistakes.length > 0) throw refusalOf(mistakes);
    await record(op, project, heldItems(project, plan, before));
    for (const steps of [plan.added, plan.changed, plan.removed, plan.unchanged]) steps.sort(byKind);
    const violations = await findViolations(op, [...op.model.classes.keys()], before.model);
    return violations.length > 0 ? { ...plan, constraintViolations: violations } : plan;
  }

  private async save(op: Operation, { kind, id, body }: ProjectItem, plan: Plan): Promise<void> {
    const target = this.targets.of[kind];
    target.check?.(body);
    const old = target.read(op, id);
    if (old && changedFields(old, target.expected?.(op, body) ?? body).length === 0) {
      plan.unchanged.push({ kind, id });
      return;
    }
    await target.save(op, id, body);
    if (!old) {
      plan.added.push({ kind, id });
      return;
    }
    // The kind, or a handler, may complete a definition to what was stored already.
    const fields = changedFields(old, target.read(op, id) ?? {});
    if (fields.length === 0) {
      plan.unchanged.push({ kind, id });
      throw new NoChange();
    }
    const others = holdersOf(op.config, kind, id).filter((name) => name !== plan.project);
    plan.changed.push({ kind, id, fields, alsoIn: others.length > 0 ? others : undefined });
  }

  /** What this project alone deployed before and no longer has, users of a thing before the thing. */
  private dropped(op: Operation, { name, items }: Project): PlanStep[] {
    const earlier = op.config.get(DEPLOYMENTS, name)?.items ?? {};
    return ITEM_KINDS.toReversed()
      .flatMap((kind) => (earlier[kind] ?? []).map((id) => ({ kind, id })))
      .filter(
        ({ kind, id }) =>
          !items.some((item) => item.kind === kind && item.id === id) &&
          holdersOf(op.config, kind, id).length === 1 &&
          this.targets.of[kind].read(op, id) !== undefined,
      );
  }
}

/** Libraries and the scripts that import them change together, so they are checked once all are in place. */
async function performWithScripts(
  op: Operation,
  { items }: Project,
  steps: readonly Step[],
): Promise<Refusal[]> {
  const refusals: Refusal[] = [];
  try {
    await withScriptsCheckedAtEnd(op, async () => refusals.push(...(await performAll(op, steps))));
  } catch (error) {
    if (!(error instanceof SepalError) || error.status === 503) throw error;
    const faulty = faultyLibraries(op);
    if (faulty.length > 0) return [...refusals, ...faulty];
    const { handler = '' } = error.details;
    const holder = items.find(
      ({ id, scripts }) => scripts && [...scripts.keys()].some((name) => handler === id + name),
    );
    if (!refusals.some(({ id }) => id === holder?.id))
      refusals.push({ kind: holder?.kind ?? 'registration', id: holder?.id ?? handler, error });
  }
  return refusals;
}

function faultyLibraries({ config }: Operation): Refusal[] {
  return config.all(LIBRARIES).flatMap((library) => {
    try {
      checkLibrary(library, config.view(librariesOf));
      return [];
    } catch (error) {
      if (!(error instanceof ScriptFault)) throw error;
      return { kind: 'library' as const, id: error.library ?? library.id, error: scriptRefusalOf(error) };
    }
  });
}

/**
 * A step may need a later one: a class its parent, a tag's new type the removal of a filter.
 * So those that are refused are tried again for as long as others succeed.
 */
async function performAll(op: Operation, steps: readonly Step[]): Promise<Refusal[]> {
  const refused: (Step & Refusal)[] = [];
  for (const step of steps) {
    try {
      await op.transaction.attempt(() => step.perform());
    } catch (error) {
      if (error instanceof NoChange) continue;
      // A busy or failing database is no mistake of the project's.
      if (!(error instanceof SepalError) || error.status === 503) throw error;
      refused.push({ ...step, error });
    }
  }
  return refused.length === 0 || refused.length === steps.length ? refused : performAll(op, refused);
}

function locate({ items, broken }: Project, refusals: readonly Refusal[]): Mistake[] {
  const isEcho = ({ id, error }: Refusal): boolean =>
    [...broken].some((other) => other !== id && error.reason.includes(quote(other)));
  return refusals
    .filter((refusal) => !isEcho(refusal))
    .map(({ kind, id, error }) => {
      const item = items.find((candidate) => candidate.kind === kind && candidate.id === id);
      if (item) return mistakeIn(item, error);
      const message = `The project's change to the ${kind} ${quote(id)}, which is not in its files, is refused. ${error.reason}`;
      return { file: 'settings.yaml', line: 1, message };
    });
}

function missingDependencies(op: Operation, { dependencies, dependenciesPlace }: Project): Mistake[] {
  const deployed = op.config.all(DEPLOYMENTS).map(({ id }) => id);
  return dependencies
    .filter((name) => !deployed.includes(name))
    .map((name) => ({
      ...dependenciesPlace,
      message: `The project depends on ${quote(name)}, which is not in this scope. Deploy that first.${suggestion(name, deployed)}`,
    }));
}

function strandedSteps({ config }: Operation, before: ScopeConfig): Refusal[] {
  return config.all(CONNECTORS).flatMap((connector) => {
    const error = strandedStep(config, connector, before.get(CONNECTORS, connector.id));
    return error ? { kind: 'connector' as const, id: connector.id, error } : [];
  });
}

function classesStillUsed(op: Operation, before: ScopeConfig): Refusal[] {
  return [...before.model.classes.values()].flatMap((old) => {
    const { id, category } = old;
    const user = op.model.classes.get(id)?.category === category ? undefined : definitionUsing(op, old);
    return user ? { kind: 'class' as const, id, error: inUse(`${nounOf(category)} class`, id, user) } : [];
  });
}

function unsoundClasses({ model }: Operation, before: ScopeConfig): Refusal[] {
  return newConstraintFaults(before.model, model).map(({ classId, error }) => ({
    kind: 'class',
    id: classId,
    error,
  }));
}

/**
 * What a project finds already in place does not become its own to remove.
 * It only joins other projects in holding it, so that they leave it there.
 * A snapshot names everything, so it joins none.
 */
function heldItems({ name, snapshot, items }: Project, plan: Plan, before: ScopeConfig): ProjectItem[] {
  const found = new Set(plan.unchanged.map(({ kind, id }) => `${kind} ${id}`));
  return items.filter(({ kind, id }) => {
    if (!found.has(`${kind} ${id}`)) return true;
    const holders = holdersOf(before, kind, id);
    return snapshot ? holders.includes(name) : holders.length > 0;
  });
}

async function record(
  op: Operation,
  { name, dependencies }: Project,
  items: readonly ProjectItem[],
): Promise<void> {
  const deployment: Deployment = { id: name, dependencies, items: {}, scripts: originsOf(items) };
  for (const { kind, id, body } of items) {
    if (!isPermanent(kind, id)) (deployment.items[kind] ??= []).push(id);
    if (kind === 'registration' && body.module !== name)
      (deployment.borrowers ??= []).push({
        id,
        module: typeof body.module === 'string' ? body.module : undefined,
      });
  }
  if (changedFields(op.config.get(DEPLOYMENTS, name) ?? {}, deployment).length > 0)
    await writeDefinitions(op, DEPLOYMENTS, [deployment]);
}
