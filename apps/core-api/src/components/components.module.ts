import { Module } from '@nestjs/common';
import { CATEGORIES } from '#domain';
import { FactsService } from '../facts/facts.service.js';
import { ComponentKeys } from './component-keys.js';
import { ComponentReader } from './component-reader.js';
import { ComponentRules } from './component-rules.js';
import { ComponentWriter } from './component-writer.js';
import { componentsController } from './components.controller.js';

const SERVICES = [ComponentKeys, ComponentRules, ComponentReader, ComponentWriter, FactsService];

@Module({ controllers: CATEGORIES.map(componentsController), providers: SERVICES, exports: SERVICES })
export class ComponentsModule {}
