import { Module } from '@nestjs/common';
import { Installation } from './installation.js';
import { ScopesController } from './scopes.controller.js';
import { Scopes } from './scopes.js';

@Module({ controllers: [ScopesController], providers: [Scopes, Installation], exports: [Installation] })
export class ScopesModule {}
