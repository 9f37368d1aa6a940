// The few calls that show a server doing its main job, using only what every scope holds.

export function signIn(url, password, scope = 'default') {
  return fetch(`${url}/rest/authentication`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ user: 'admin', password, scope }),
  });
}

/** Posts JSON or a form. Throws with the reply's status and text unless it is a success. */
export async function post(url, token, path, body) {
  const reply = await fetch(`${url}/rest/${path}`, {
    method: 'POST',
    ...(body instanceof FormData
      ? { headers: { token }, body }
      : { headers: { token, 'content-type': 'application/json' }, body: JSON.stringify(body) }),
  });
  if (!reply.ok) throw new Error(`${path} answered ${reply.status}: ${await reply.text()}`);
  return reply.json();
}

export async function storeDocument(url, token, { name, classId = 'Script', tags = {} }, content) {
  const form = new FormData();
  form.set('file', new Blob([content]), name);
  const file = await post(url, token, 'files/tmp', form);
  const tagList = Object.entries({ RegistrationOrder: '1', ...tags }).map(([tag, value]) => ({
    name: tag,
    value: [value],
  }));
  const [document] = await post(url, token, 'documents', [
    { name, data: { classId }, tags: tagList, files: [{ id: file.id }] },
  ]);
  return document;
}

/** Registers a script that refuses every new document with this message. */
export function registerVeto(url, token, message) {
  const tags = {
    OperationHandler: 'com.flower.docs.core.tsp.operation.script.ScriptOperationHandler',
    ExecutionPhase: 'BEFORE',
    Action: 'CREATE',
    ObjectType: 'DOCUMENT',
    StopOnException: 'true',
  };
  const script = `throw ExceptionBuilder.createFunctionalException(FunctionalErrorCode.F00039, ${JSON.stringify(message)});`;
  return storeDocument(
    url,
    token,
    { name: 'veto.js', classId: 'OperationHandlerRegistration', tags },
    script,
  );
}
