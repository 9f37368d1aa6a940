import { expect, test } from 'vitest';
import { component } from '../support/api.js';
import { useServer } from '../support/shared-server.js';

const sepal = useServer();

test('moving a component to another ACL gives the mover nothing more', async () => {
  const admin = await sepal.newScope();
  const acl = (id: string, permission: string[]) => ({
    id,
    entries: [{ principal: '*', permission, grant: 'ALLOW' }],
  });
  await admin.post('/acl', [acl('edit', ['READ', 'UPDATE']), acl('look', ['READ'])]);
  const under = (ACL: string) => [component('Document', {}, { id: 'd', data: { classId: 'Document', ACL } })];
  await admin.post('/documents', under('edit'));
  const clerk = await admin.addUser('clerk');
  expect(await clerk.outcome('POST', '/documents/d', under('acl-readonly'))).toBe('403 F00308');
  expect(await clerk.outcome('POST', '/documents/d', under('look'))).toBe('200');
});

test("a password that an administrator sets ends the user's tokens, and the user's own change does not", async () => {
  const admin = await sepal.newScope();
  const clerk = await admin.addUser('clerk');
  await clerk.put('/users/clerk/password', { password: 'my own' });
  expect(await clerk.outcome('GET', '/me')).toBe('200');
  await admin.put('/users/clerk/password', { password: 'reset' });
  expect(await clerk.outcome('GET', '/me')).toBe('401 T01014');
});
