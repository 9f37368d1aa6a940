import { HANDLER_IDENTIFIERS, REGISTRATION_CLASS, type Component } from '#domain';
import type { Client } from './client.js';

const SCRIPT = `var amount = Number(RuleUtil.getTagValue(component, 'Amount'));
if (amount < 0) throw ExceptionBuilder.createFunctionalException(FunctionalErrorCode.F00039, 'The amount is negative');
RuleUtil.setTagValue(component, 'Department', amount > 5000 ? 'Finance' : 'Purchasing');`;

const IDS = Array.from({ length: 201 }, (_, at) => `rule-${at}`);

function registration(id: string, files: object[], enabled: boolean): object {
  const tags = {
    OperationHandler: HANDLER_IDENTIFIERS.script,
    ExecutionPhase: 'BEFORE',
    Action: 'CREATE',
    ObjectType: 'DOCUMENT',
    StopOnException: 'true',
    Enabled: String(enabled),
  };
  return {
    id,
    name: id,
    data: { classId: REGISTRATION_CLASS },
    files,
    tags: Object.entries(tags).map(([name, value]) => ({ name, value: [value] })),
  };
}

/** One script for every document, and 200 whose filters match none. All are disabled. */
export async function register(admin: Client): Promise<void> {
  const registrations: object[] = [];
  for (const [at, id] of IDS.entries()) {
    const criteria = [
      { name: 'classid', operator: 'EQUALS_TO', values: ['Invoice'] },
      { name: 'B_ClientName', operator: 'EQUALS_TO', values: [`Nobody ${at}`] },
    ];
    const files = [await admin.upload('rule.js', SCRIPT)];
    if (at > 0) files.push(await admin.upload('request', JSON.stringify({ filterClauses: [{ criteria }] })));
    registrations.push(registration(id, files, false));
  }
  await admin.send('POST', '/rest/documents', registrations);
}

/** Enables the first `count` of them, and no other. */
export async function enable(admin: Client, count: number): Promise<void> {
  const stored = await admin.json<Component[]>('GET', `/rest/documents/${IDS.join()}`);
  const toggled = stored.flatMap(({ id, files = [], tags }, at) =>
    tags.some(({ name, value }) => name === 'Enabled' && value[0] === String(at < count))
      ? []
      : { id, update: registration(id, files, at < count) },
  );
  if (toggled.length > 0)
    await admin.send(
      'POST',
      `/rest/documents/${toggled.map(({ id }) => id).join()}`,
      toggled.map(({ update }) => update),
    );
}
