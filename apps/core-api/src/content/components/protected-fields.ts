import { isDeepStrictEqual } from 'node:util';
import { formatDate, isAdministrator, quote, refused } from '#domain';
import type { Operation } from '../../engine/operations/operation.js';
import { describe } from './component-access.js';
import type { ComponentWrite } from './component-write.js';

/** Only administrators and handlers set the fields that a class lists under `protect`. */
export function authorizeProtectedFields(op: Operation, { old, object, now }: ComponentWrite): void {
  const { model } = op;
  const { classId } = object.data;
  const fields = model.protectedFields(classId);
  const oldFields = old ? model.protectedFields(old.data.classId) : fields;
  if (fields.length + oldFields.length === 0 || isAdministrator(op.caller)) return;

  const expected = old?.data ?? {
    ACL: model.classFor(object.category, classId).data.ACL,
    owner: op.user,
    creationDate: formatDate(now),
  };
  const field = [...oldFields, ...fields].find((name) => object.data[name] !== expected[name]);
  if (field) {
    const remedy = old ? 'Send it back as it is, or leave it out.' : 'Leave it out.';
    throw refused(
      old ? 'F00308' : 'F00306',
      `${quote(op.user)} may not set data.${field}: its class leaves that to administrators and handlers. ${remedy}`,
      { field: `data.${field}` },
    );
  }
  // Or a field could be set in the class that leaves it open, and brought into the one that protects it.
  if (old && !isDeepStrictEqual(fields, oldFields)) {
    throw refused(
      'F00308',
      `${quote(op.user)} may not move ${describe(old)} from the class ${quote(old.data.classId)} to ${quote(classId)}: they protect different fields. Ask an administrator.`,
      { field: 'data.classId' },
    );
  }
}
