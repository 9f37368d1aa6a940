import { timed } from './measure.js';
import { familyMemory } from './processes.js';
import { Report } from './report.js';
import { Site } from './site.js';

const MOST_BYTES = 2800;

/** Of a document with four short tags, without its files and their text. */
export async function measureDisk(report: Report, { pool }: Site): Promise<void> {
  const { rows } = await pool.query<{ bytes: number }>(
    `SELECT (pg_total_relation_size('components') + pg_total_relation_size('tag_values') + pg_total_relation_size('facts'))::float8
      / count(*) AS bytes FROM components WHERE category = 'DOCUMENT'`,
  );
  const figure = rows[0]?.bytes ?? NaN;
  report.section('Disk', 'Limit');
  report.add({
    work: 'A document, its search rows and its fact',
    figure,
    baseline: MOST_BYTES,
    unit: 'B',
    target: '≤ 1',
    met: figure <= MOST_BYTES,
  });
}

/** Puts the documents back as migration 0009 leaves those of format 1, and times the next start. */
export async function measureUpgrade(site: Site): Promise<void> {
  await site.server.stop();
  await site.pool.query(`
    CREATE TABLE format_1_components WITH (autovacuum_enabled = off) AS SELECT scope, key, body FROM components;
    CREATE TABLE format_1_text WITH (autovacuum_enabled = off) AS
      SELECT scope, component, file_id, words FROM document_text WHERE component % 20 = 0;
    TRUNCATE components, tag_values, document_text`);
  const seconds = (await timed(() => site.open())()) / 1000;
  console.log(
    `\n### Upgrade\n\nFrom format 1, with text for one document in twenty: ${Math.round(seconds)} s, and then ${Math.round(familyMemory(site.server.pid))} MB of memory.`,
  );
}
