import { Injectable } from '@nestjs/common';
import { environmentValueSchema, EVENT_LIMITS, invalid, quote, SepalError, tooLarge } from '#domain';
import type { DefinitionKind } from '../../engine/definitions/definition-kind.js';
import type { Operation } from '../../engine/operations/operation.js';
import { SecretBox } from '../../platform/secret-box.js';
import { ENVIRONMENT, type StoredValue } from './collections.js';
import { forAdministrators } from './event-kinds.js';

export const ENVIRONMENT_KIND: DefinitionKind<StoredValue> = {
  ...forAdministrators('environment value'),
  collection: ENVIRONMENT,
  schema: environmentValueSchema,
  complete(_op, { id, value, secret: asked, ...others }, old, box) {
    const [unknown] = Object.keys(others);
    if (unknown !== undefined) {
      const reason = `The environment value ${quote(id)} has the unknown field ${quote(unknown)}. Give "id", "value" and "secret".`;
      throw invalid('F00000', reason, { field: unknown });
    }
    // A secret stays one until it is expressly replaced by a plain value.
    const secret = asked ?? old?.secret ?? false;
    const details = { field: 'value' };
    if (value === undefined) {
      if (secret && old) return old.secret ? old : { id, secret, sealed: box.seal(old.value ?? '') };
      throw invalid('F00000', `The environment value ${quote(id)} has no "value". Give one.`, details);
    }
    if (value.length > EVENT_LIMITS.environmentValueLength) {
      const reason = `The environment value ${quote(id)} is over the limit of ${EVENT_LIMITS.environmentValueLength} characters. Make it an asset.`;
      throw tooLarge('F00000', reason, details);
    }
    return secret ? { id, secret, sealed: box.seal(value) } : { id, secret, value };
  },
  present: (_op, { id, value, secret }) => ({ id, value, secret }),
};

/** The values that differ by environment, as scripts get them. */
@Injectable()
export class Environment {
  constructor(private readonly box: SecretBox) {}

  read(op: Operation): Record<string, string> {
    return Object.fromEntries(op.config.all(ENVIRONMENT).map((stored) => [stored.id, this.open(op, stored)]));
  }

  /** For work on data into which an earlier transaction's script may have put a secret. */
  guardSecrets(op: Operation): void {
    for (const stored of op.config.all(ENVIRONMENT)) {
      try {
        this.open(op, stored);
      } catch (error) {
        // A secret that cannot be decrypted stops only the scripts that ask for it.
        if (!(error instanceof SepalError)) throw error;
      }
    }
  }

  private open(op: Operation, { value = '', sealed }: StoredValue): string {
    if (sealed === undefined) return value;
    const secret = this.box.open(sealed);
    op.transaction.secrets.add(secret);
    return secret;
  }
}
