import type { PackedFiles } from '#projects';
import type { Operation } from '../../../engine/operations/operation.js';
import type { Session } from '../../../platform/database/session.js';
import type { Build, BuildRequest, BuildStatus, GitSettings } from './shapes.js';

const BUILDS_KEPT = 50;

export interface ProjectRow {
  body: GitSettings;
  /** Sealed. */
  secret: string | null;
  credentials: string | null;
}

/** Without an id: all of the scope's. */
export function findProjects(op: Operation, id?: string): Promise<ProjectRow[]> {
  return op.db.query(
    'SELECT body, secret, credentials FROM projects WHERE scope = $1 AND ($2::text IS NULL OR id = $2) ORDER BY id',
    [op.scope, id],
  );
}

export async function saveProject(op: Operation, { body, secret, credentials }: ProjectRow): Promise<void> {
  await op.db.query(
    `INSERT INTO projects VALUES ($1, $2, $3, $4, $5)
     ON CONFLICT (scope, id) DO UPDATE SET (body, secret, credentials) = ($3, $4, $5)`,
    [op.scope, body.id, body, secret, credentials],
  );
}

export async function deleteProject(op: Operation, id: string): Promise<void> {
  await op.db.query(
    'WITH builds AS (DELETE FROM builds WHERE scope = $1 AND project = $2) DELETE FROM projects WHERE scope = $1 AND id = $2',
    [op.scope, id],
  );
}

const LIVE_BUILD = `SELECT id FROM builds WHERE scope = $1 AND project = $2 AND published_at IS NOT NULL
  ORDER BY published_at DESC LIMIT 1`;

/** Newest first. */
export function findBuilds(op: Operation, project: string, id?: string): Promise<Build[]> {
  return op.db.query(
    `SELECT id, project, status, request->>'trigger' AS trigger, commit, message, log, created_at AS "createdAt",
            finished_at AS "finishedAt", published_at AS "publishedAt", id IN (${LIVE_BUILD}) AS live
     FROM builds WHERE scope = $1 AND project = $2 AND ($3::text IS NULL OR id::text = $3) ORDER BY id DESC`,
    [op.scope, project, id],
  );
}

/** The builds that are not over, oldest first. */
export function findOpenBuilds(
  op: Operation,
  project: string,
): Promise<{ id: string; status: BuildStatus; request: BuildRequest }[]> {
  return op.db.query(
    'SELECT id, status, request FROM builds WHERE scope = $1 AND project = $2 AND finished_at IS NULL ORDER BY id',
    [op.scope, project],
  );
}

/** Also forgets the oldest builds, except the live one. */
export async function insertBuild(op: Operation, project: string, request: BuildRequest): Promise<string> {
  const [row] = await op.db.query<{ id: string }>(
    `WITH forgotten AS (
       DELETE FROM builds WHERE scope = $1 AND finished_at IS NOT NULL AND id NOT IN (${LIVE_BUILD}) AND id IN (
         SELECT id FROM builds WHERE scope = $1 AND project = $2 ORDER BY id DESC OFFSET ${BUILDS_KEPT - 1})
     ) INSERT INTO builds (scope, project, request) VALUES ($1, $2, $3) RETURNING id`,
    [op.scope, project, request],
  );
  return (row as { id: string }).id;
}

export interface BuildState {
  status: BuildStatus;
  log: string;
  commit?: string;
  message?: string;
  files?: PackedFiles;
}

export async function updateBuild(db: Session, scope: string, id: string, state: BuildState): Promise<void> {
  await db.query(
    `UPDATE builds SET status = $3, log = $4, commit = coalesce($5, commit), message = coalesce($6, message),
       files = coalesce($7, files),
       finished_at = CASE WHEN $3 <> 'RUNNING' THEN coalesce(finished_at, clock_timestamp()) END,
       published_at = CASE WHEN $3 = 'PUBLISHED' THEN clock_timestamp() ELSE published_at END
     WHERE scope = $1 AND id = $2`,
    [scope, id, state.status, state.log, state.commit, state.message, state.files],
  );
}

export async function findBuildFiles(op: Operation, id: string): Promise<PackedFiles | undefined> {
  const [row] = await op.db.query<{ files: PackedFiles | null }>(
    'SELECT files FROM builds WHERE scope = $1 AND id = $2',
    [op.scope, id],
  );
  return row?.files ?? undefined;
}
