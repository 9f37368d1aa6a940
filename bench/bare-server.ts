// The baseline: Express and pg with nothing between them.
import { randomUUID } from 'node:crypto';
import { mkdir, open, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import busboy from 'busboy';
import type { AddressInfo } from 'node:net';
import express from 'express';
import pg from 'pg';
import { PLAIN_CASES, plainStatements, type PlainCase } from './plain-cases.js';

const pool = new pg.Pool({ connectionString: process.env.SEPAL_DATABASE_URL, max: 16 });
await pool.query('CREATE TABLE IF NOT EXISTS bare_documents (id uuid PRIMARY KEY, body jsonb NOT NULL)');

const folder = join(process.env.SEPAL_DATA_DIR ?? '', 'bare-files');
await mkdir(folder, { recursive: true });

const app = express();

app.post('/rest/documents', express.json(), async (request, response) => {
  const [document] = request.body as [object];
  const id = randomUUID();
  await pool.query('INSERT INTO bare_documents VALUES ($1, $2)', [id, document]);
  response.json([{ ...document, id }]);
});

app.post('/rest/documents/unique', (request, response) => {
  const id = randomUUID();
  let document = '';
  const store = async (content: Readable): Promise<void> => {
    const file = await open(join(folder, id), 'w');
    await writeFile(file, content);
    await file.sync();
    await file.close();
    await pool.query('INSERT INTO bare_documents VALUES ($1, $2)', [id, document]);
    response.json([{ id }]);
  };
  request.pipe(
    busboy({ headers: request.headers })
      .on('field', (_name, value) => (document = value))
      .on('file', (_name, content) => void store(content)),
  );
});

app.get('/plain/:at', async (request, response) => {
  const statements = plainStatements(PLAIN_CASES[Number(request.params.at)] as PlainCase);
  const answers = [];
  for (const statement of statements) answers.push((await pool.query(statement)).rows);
  response.json(answers);
});

app.get('/rest/documents/:id', async (request, response) => {
  const { rows } = await pool.query<{ body: object }>(
    "SELECT body FROM components WHERE scope = 'default' AND category = 'DOCUMENT' AND id = $1",
    [request.params.id],
  );
  response.json(rows.map(({ body }) => body));
});

const server = app.listen(0, '127.0.0.1', () => {
  console.log(`The baseline is ready at http://127.0.0.1:${(server.address() as AddressInfo).port}`);
});
