import { Injectable } from '@nestjs/common';
import { z } from 'zod';
import { ADMINISTRATION_TYPES, type AdministrationType, invalid } from '#domain';
import { Identities } from '../../access/identities.js';
import { IDENTITY_KINDS } from '../../access/identity-kinds.js';
import { aclOf } from '../../content/model/acl-reference.controller.js';
import { MODEL_KINDS } from '../../content/model/model-kinds.js';
import type { Definition } from '../../engine/configuration/scope-config.js';
import type { DefinitionKind } from '../../engine/definitions/definition-kind.js';
import { Definitions } from '../../engine/definitions/definitions.js';
import { noteDefinitionsRead } from '../../engine/definitions/definitions.repository.js';
import type { Operation } from '../../engine/operations/operation.js';
import { anything, flag, ids, list, text } from './host-arguments.js';
import { HostMethods } from './host-methods.js';

const definitionType = z.enum(ADMINISTRATION_TYPES);
const identityType = z.enum(['USER', 'GROUP']);

function kindOf(type: AdministrationType): DefinitionKind<Definition> {
  const kind = [...MODEL_KINDS, ...Object.values(IDENTITY_KINDS)].find(
    ({ objectType }) => objectType === type,
  );
  if (!kind) throw invalid('F00000', `Scripts have no service for ${type}.`);
  return kind;
}

/** The class, ACL, user and group services of scripts. */
@Injectable()
export class DefinitionMethods {
  constructor(
    methods: HostMethods,
    private readonly definitions: Definitions,
    private readonly identities: Identities,
  ) {
    methods.add('getDefinitions', [definitionType, ids.optional()], async (op, type, named) => {
      await noteDefinitionsRead(op);
      return definitions.get(op, kindOf(type), named);
    });
    methods.add('createDefinitions', [definitionType, list], (op, type, batch) =>
      this.save(op, type, batch, 'create'),
    );
    methods.add('updateDefinitions', [definitionType, list], (op, type, batch) =>
      this.save(op, type, batch, 'update'),
    );
    methods.add('deleteDefinitions', [definitionType, ids], (op, type, named) =>
      definitions.delete(op, kindOf(type), named),
    );
    methods.add('getAclOf', [anything], async (op, reference) => {
      await noteDefinitionsRead(op);
      return aclOf(op, reference);
    });

    methods.add('getIdentities', [identityType, ids, flag], async (op, type, named, resolve) => {
      await noteDefinitionsRead(op);
      return identities.get(op, type, named, resolve);
    });
    methods.add('searchIdentities', [identityType, text], async (op, type, name) => {
      await noteDefinitionsRead(op);
      return identities.search(op, type, name);
    });
    methods.add('changePassword', [text, anything], (op, id, password) =>
      identities.changePassword(op, id, password),
    );
  }

  private async save(
    op: Operation,
    type: AdministrationType,
    batch: unknown[],
    action: 'create' | 'update',
  ): Promise<object[]> {
    if (type !== 'USER') return this.definitions[action](op, kindOf(type), batch);
    const saved: object[] = [];
    for (const user of batch)
      saved.push(await this.identities.save(op, type, user, action === 'update' || undefined));
    return saved;
  }
}
