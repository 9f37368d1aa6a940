import type { DefinitionType } from '../../protocol.js';
import { host } from '../bridge.js';
import { beanOf, listOf, type Bean } from '../domain/bean.js';
import { referenceOf, Reservation } from '../domain/components.js';
import { definitionCodec } from '../domain/definitions.js';
import { Id, idText } from '../domain/id.js';
import type { List } from '../java/list.js';
import { idsOf, referencesOf } from './components.js';

function readAll(type: DefinitionType, json: unknown): List<Bean> {
  return listOf(definitionCodec(type)).read(json);
}

export function definitionService(type: DefinitionType): object {
  return {
    getAll: () => readAll(type, host('getDefinitions', type, null)),
    get: (ids: unknown) => readAll(type, host('getDefinitions', type, idsOf(ids))),
    create: (given: unknown) => readAll(type, host('createDefinitions', type, readAll(type, given))),
    update: (given: unknown) => readAll(type, host('updateDefinitions', type, readAll(type, given))),
    delete: (ids: unknown) => host('deleteDefinitions', type, idsOf(ids)),
  };
}

export function aclService(): object {
  return {
    ...definitionService('ACL'),
    getForComponent: (reference: unknown) =>
      definitionCodec('ACL').read(host('getAclOf', referenceOf(reference))),
  };
}

export function identityService(type: 'USER' | 'GROUP'): object {
  const write = (method: 'createDefinitions' | 'updateDefinitions', given: unknown): unknown => {
    const stored = readAll(type, host(method, type, readAll(type, given)));
    return Array.isArray(given) ? stored : (stored[0] ?? null);
  };
  return {
    /** One id gives one identity, and a list gives a list. */
    get(ids: unknown, resolveAuthorities?: unknown): unknown {
      const found = readAll(type, host('getIdentities', type, idsOf(ids), resolveAuthorities === true));
      return typeof ids === 'string' || ids instanceof Id ? (found[0] ?? null) : found;
    },
    search: (text: unknown) => readAll(type, host('searchIdentities', type, String(text))),
    create: (identity: unknown) => write('createDefinitions', identity),
    update: (identity: unknown) => write('updateDefinitions', identity),
    delete: (ids: unknown) => host('deleteDefinitions', type, idsOf(ids)),
  };
}

export function userService(): object {
  return {
    ...identityService('USER'),
    changePassword: (id: unknown, password: string) => host('changePassword', idText(id), password),
  };
}

export function reservationService(): object {
  const reservations = listOf(beanOf(Reservation));
  return {
    reserve: (references: unknown) => reservations.read(host('reserve', referencesOf(references))),
    release: (references: unknown) => host('release', referencesOf(references)),
    get: (references: unknown) => reservations.read(host('getReservations', referencesOf(references))),
  };
}
