import { Injectable } from '@nestjs/common';
import { absent, conflict, invalid, isRecord, parseBatch, parseShape, quote } from '#domain';
import type { Operation } from '../../../engine/operations/operation.js';
import { SecretBox } from '../../../platform/secret-box.js';
import { ProjectEntity } from './projects.entities.js';
import { deleteProject, findProjects, saveProject } from './projects.repository.js';
import { RepositoryAddresses } from './repository-address.js';
import { type GitProject, gitProjectInputSchema } from './shapes.js';

export async function requireProject(op: Operation, id: string): Promise<ProjectEntity> {
  const [row] = await findProjects(op, id);
  if (!row) throw absent('F00012', `There is no project ${quote(id)}.`);
  return row;
}

function shown(
  op: Operation,
  { body, secret, credentials }: Omit<ProjectEntity, 'scope' | 'id'>,
): GitProject {
  return {
    ...body,
    hasSecret: secret !== null,
    hasCredentials: credentials !== null,
    hook: `/hooks/git/${op.scope}/${body.id}`,
  };
}

/** The Git repositories that a scope builds. Like other objects they come in batches, or else one alone. */
@Injectable()
export class GitProjects {
  constructor(
    private readonly addresses: RepositoryAddresses,
    private readonly box: SecretBox,
  ) {}

  async get(op: Operation, ids?: readonly string[]): Promise<GitProject[]> {
    const rows = ids ? [] : await findProjects(op);
    for (const id of ids ?? []) rows.push(await requireProject(op, id));
    return rows.map((row) => shown(op, row));
  }

  /** With `pathIds` it updates, and what the body leaves out stays as it is. */
  async save(op: Operation, body: unknown, pathIds?: readonly string[]): Promise<GitProject | GitProject[]> {
    await op.transaction.lock('projects');
    if (isRecord(body)) return this.saveOne(op, body, pathIds, 0);
    const saved: GitProject[] = [];
    for (const item of parseBatch(body, 'projects'))
      saved.push(await this.saveOne(op, item, pathIds, saved.length));
    return saved;
  }

  /** What it deployed stays. */
  async delete(op: Operation, ids: readonly string[]): Promise<void> {
    for (const id of ids) await deleteProject(op, (await requireProject(op, id)).body.id);
  }

  private async saveOne(
    op: Operation,
    item: unknown,
    pathIds: readonly string[] | undefined,
    at: number,
  ): Promise<GitProject> {
    if (!isRecord(item)) throw invalid('F00000', 'Send each project as a JSON object.');
    const named = pathIds?.find((id) => id === (item.id ?? pathIds[at]));
    if (pathIds && named === undefined)
      throw invalid('F00035', `The body has the id ${quote(item.id)}, which the path does not name.`);
    const old = named === undefined ? undefined : await requireProject(op, named);

    // Both are checked apart, by messages that never quote them.
    const { secret, repository = old?.body.repository, ...rest } = item;
    if (secret !== undefined && secret !== null && typeof secret !== 'string')
      throw invalid('F00000', 'The secret must be a string.', { field: 'secret' });
    const address = this.addresses.check(typeof repository === 'string' ? repository : '');
    const body = parseShape(
      gitProjectInputSchema,
      { ...old?.body, ...rest, repository: address.shown },
      'project',
    );
    if (!old && (await findProjects(op, body.id)).length > 0)
      throw conflict(
        'T00108',
        `The project ${quote(body.id)} already exists. Update it, or choose another id.`,
        { field: 'id' },
      );

    // Credentials never follow a project to another repository.
    const kept = old?.body.repository === address.shown ? old.credentials : null;
    const row = {
      body,
      secret:
        typeof secret === 'string' ? (secret === '' ? null : this.box.seal(secret)) : (old?.secret ?? null),
      credentials: address.credentials === undefined ? kept : this.box.seal(address.credentials),
    };
    await saveProject(op, row);
    return shown(op, row);
  }
}
