import { Injectable } from '@nestjs/common';
import { fold, invalid, isRecord, requireRole, type Group, type User } from '#domain';
import { Definitions, find } from '../engine/definitions/definitions.js';
import { lockDefinitions, writeDefinitions } from '../engine/definitions/definitions.repository.js';
import { insertFacts } from '../engine/facts/facts.repository.js';
import type { Operation } from '../engine/operations/operation.js';
import { clearFailures, savePasswordHash } from './credentials.repository.js';
import { directoryOf, USERS } from './directory.js';
import { IDENTITY_KINDS, IDENTITY_MANAGERS, openAccount, USER_KIND } from './identity-kinds.js';
import { checkedPassword, hashPassword } from './passwords.js';
import { requireAuthorityOver } from './role-guard.js';

export type IdentityType = keyof typeof IDENTITY_KINDS;
export type Identity = User & Group;

function matches({ id, firstname, lastname, displayName }: Identity, text: string): boolean {
  return [id, firstname, lastname, displayName].some(
    (name) => name !== undefined && fold(name).includes(fold(text)),
  );
}

/** Users and groups. A password is kept apart from its user, so that no handler, fact or reply can show it. */
@Injectable()
export class Identities {
  constructor(private readonly definitions: Definitions) {}

  async get(
    op: Operation,
    type: IdentityType,
    ids: readonly string[] | undefined,
    resolveAuthorities = false,
  ): Promise<Identity[]> {
    const found = await this.definitions.get(op, IDENTITY_KINDS[type], ids);
    if (!resolveAuthorities) return found;
    return found.map((identity) => {
      const { groups, profiles } = op.config.view(directoryOf).resolve(identity.id);
      return { ...identity, groups: [...groups], profiles: [...profiles] };
    });
  }

  search(op: Operation, type: IdentityType, text: string): Identity[] {
    return op.config.all(IDENTITY_KINDS[type].collection).filter((identity) => matches(identity, text));
  }

  searchTeams(op: Operation, teams: readonly string[], text: string): Identity[] {
    const directory = op.config.view(directoryOf);
    return op.config
      .all(USERS)
      .filter(
        (user) =>
          matches(user, text) && directory.resolve(user.id).profiles.some((team) => teams.includes(team)),
      );
  }

  /** `replacing` is the path's id for an update, or true when the body has it. */
  async save(op: Operation, type: IdentityType, body: unknown, replacing?: string | true): Promise<Identity> {
    if (!isRecord(body)) throw invalid('F00000', `Send one ${type.toLowerCase()} as a JSON object.`);
    const { password, ...identity } = body;
    const kind = IDENTITY_KINDS[type];
    const [saved] = (await (replacing === undefined
      ? this.definitions.create(op, kind, [identity])
      : this.definitions.update(op, kind, [identity], replacing === true ? undefined : [replacing]))) as [
      Identity,
    ];
    if (type === 'USER' && password !== undefined && password !== null) {
      await setPassword(op, saved.id, await hashPassword(checkedPassword(password)));
    }
    return saved;
  }

  delete(op: Operation, type: IdentityType, ids: readonly string[]): Promise<void> {
    return this.definitions.delete(op, IDENTITY_KINDS[type], ids);
  }

  /** Only a caller who is `signedIn` has an own password: a handler or an external user merely bears a user's name. */
  async changePassword(op: Operation, id: string, password: unknown, signedIn = false): Promise<void> {
    if (id !== op.user || !signedIn) {
      requireRole(op.caller, IDENTITY_MANAGERS, "change another user's password", 'F00326');
      requireAuthorityOver(op, id);
    }
    const expired = find(op, USER_KIND, id).credentialsExpired;
    const hash = await hashPassword(checkedPassword(password));
    if (expired) {
      await lockDefinitions(op);
      await writeDefinitions(op, USERS, [{ ...find(op, USER_KIND, id), credentialsExpired: false }]);
    }
    await setPassword(op, id, hash);
    await noteOnUser(op, id, 'CHANGE_PASSWORD');
  }

  async unlock(op: Operation, id: string): Promise<void> {
    requireRole(op.caller, ['SYSTEM_ADMIN'], 'unlock accounts', 'F00332');
    find(op, USER_KIND, id);
    await clearFailures(op.db, op.scope, id);
    await noteOnUser(op, id, 'UNLOCK');
  }
}

/** A password that someone else sets also ends the user's tokens, which may be in the wrong hands. */
function setPassword(op: Operation, id: string, hash: string): Promise<void> {
  return id === op.user ? savePasswordHash(op.db, op.scope, id, hash) : openAccount(op, id, hash);
}

function noteOnUser(op: Operation, objectId: string, action: string): Promise<void> {
  return insertFacts(op, [{ objectType: 'USER', objectId, action, technical: false, updatedFields: [] }]);
}
