import { Module } from '@nestjs/common';
import { CATEGORIES } from '#domain';
import { AsyncHandlers } from '../../engine/pipeline/async-handlers.js';
import { ComponentKeys } from './component-keys.js';
import { ComponentReader } from './component-reader.js';
import { ComponentRules } from './component-rules.js';
import { ComponentWriter } from './component-writer.js';
import { componentsController } from './components.controller.js';
import { findByKeys } from './components.repository.js';
import { FactsService } from './facts.service.js';
import { authorizeProtectedFields } from './protected-fields.js';
import { StoredSubject } from './stored-subject.js';

const SERVICES = [ComponentKeys, ComponentRules, ComponentReader, ComponentWriter, FactsService];

@Module({ controllers: CATEGORIES.map(componentsController), providers: SERVICES, exports: SERVICES })
export class ComponentsModule {
  constructor(asyncHandlers: AsyncHandlers, rules: ComponentRules) {
    rules.add({ authorize: authorizeProtectedFields });
    asyncHandlers.findSubject = async (op, key, old) => {
      const [stored] = await findByKeys(op, [key]);
      return stored && new StoredSubject(stored, old);
    };
  }
}
