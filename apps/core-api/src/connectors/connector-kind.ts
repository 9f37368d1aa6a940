import {
  checkConnector,
  connectorSchema,
  hideSecrets,
  parseStepHandler,
  sealSecrets,
  type Connector,
} from '#connectors';
import { isAdministrator, requireRole } from '#domain';
import type { DefinitionKind } from '../configuration/definition-kind.js';
import type { ScopeConfig, Shelf } from '../configuration/scope-config.js';
import { named, refuseIfUsed } from '../model/model-access.js';
import { registrationsOf, type Registration } from '../pipeline/registration.js';
import { requireValidSyntax } from '../scripts/script-handler.js';
import { deleteLastRuns } from './connectors.repository.js';
import { deleteCredentials, fingerprintOf } from './credentials.repository.js';

export const CONNECTORS: Shelf<Connector> = { kind: 'connector' };

/** The registrations that are steps of a connector, in their order. */
export function stepsOf(config: ScopeConfig, connector: string, method?: string): Registration[] {
  return config.view(registrationsOf).filter(({ handler }) => {
    const target = parseStepHandler(handler);
    return target?.connector === connector && (method === undefined || target.method === method);
  });
}

export const CONNECTOR_KIND: DefinitionKind<Connector> = {
  noun: 'connector',
  shelf: CONNECTORS,
  schema: connectorSchema,
  codes: { absent: 'F00012', taken: 'F00900' },
  mayRead: (op) => isAdministrator(op.caller),
  present: (_op, connector) => hideSecrets(connector),
  complete: (_op, given, old, box) => sealSecrets(given, old, box),
  authorize: (op) => requireRole(op.caller, ['ADMIN'], 'change connectors'),

  async saved(op, connector) {
    checkConnector(connector);
    const { id, script = '', methods } = connector;
    requireValidSyntax(id, script);
    for (const method of methods) requireValidSyntax(`${id}/${method.id}`, method.script ?? '');
    await deleteCredentials(op, id, fingerprintOf(connector));
  },

  async removed(op, { id }) {
    refuseIfUsed('connector', id, named('handler', stepsOf(op.config, id)[0]));
    await deleteCredentials(op, id);
    await deleteLastRuns(op, id);
  },
};
