import { Injectable } from '@nestjs/common';
import { invalid, isRegistration } from '#domain';
import { ComponentRules, type ComponentRule } from '../../content/components/component-rules.js';
import type { ComponentWrite } from '../../content/components/component-write.js';
import type { Operation } from '../../engine/operations/operation.js';
import { SecretBox } from '../../platform/secret-box.js';

const TAG = 'Authorization';
const SEALED = 'sealed:';

/**
 * A REST hook's credentials are a tag of its registration, which is read, searched, exported and sent back
 * like any document. So the tag itself holds them encrypted.
 */
@Injectable()
export class HookCredentials implements ComponentRule {
  constructor(
    rules: ComponentRules,
    private readonly box: SecretBox,
  ) {
    rules.add(this, 'DOCUMENT');
  }

  validate(_op: Operation, write: ComponentWrite): void {
    if (!isRegistration(write.object)) return;
    const tags = write.object.tags.map((tag) =>
      tag.name === TAG ? { ...tag, value: tag.value.map((text) => this.seal(text)) } : tag,
    );
    write.object = { ...write.object, tags };
  }

  open(stored: string): string {
    return this.box.open(stored.slice(SEALED.length));
  }

  private seal(text: string): string {
    if (/[^\x20-\x7e]/.test(text))
      throw invalid('F00000', `The tag "${TAG}" must be one line of ASCII.`, { field: TAG });
    return text.startsWith(SEALED) ? text : SEALED + this.box.seal(text);
  }
}
