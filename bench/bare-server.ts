// The baseline: Express and pg with nothing between them.
import { randomUUID } from 'node:crypto';
import type { AddressInfo } from 'node:net';
import express from 'express';
import pg from 'pg';

const pool = new pg.Pool({ connectionString: process.env.SEPAL_DATABASE_URL, max: 16 });
await pool.query('CREATE TABLE IF NOT EXISTS bare_documents (id uuid PRIMARY KEY, body jsonb NOT NULL)');

const app = express();

app.post('/rest/documents', express.json(), async (request, response) => {
  const [document] = request.body as [object];
  const id = randomUUID();
  await pool.query('INSERT INTO bare_documents VALUES ($1, $2)', [id, document]);
  response.json([{ ...document, id }]);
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
