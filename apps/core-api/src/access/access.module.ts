import { Module } from '@nestjs/common';
import { APP_GUARD } from '@nestjs/core';
import { Authentication } from './authentication.js';
import { AccountsController, identitiesController } from './identities.controller.js';
import { Identities } from './identities.js';
import { TokenGuard } from './token.guard.js';
import { TokensController } from './tokens.controller.js';
import { Tokens } from './tokens.js';

@Module({
  controllers: [
    TokensController,
    identitiesController('USER'),
    identitiesController('GROUP'),
    AccountsController,
  ],
  providers: [Tokens, Authentication, Identities, { provide: APP_GUARD, useClass: TokenGuard }],
  exports: [Tokens, Identities],
})
export class AccessModule {}
