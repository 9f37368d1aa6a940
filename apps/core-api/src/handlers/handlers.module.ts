import { Module } from '@nestjs/common';
import { ComponentsModule } from '../components/components.module.js';
import { FilesModule } from '../files/files.module.js';
import { IdentityModule } from '../identity/identity.module.js';
import { HandlersController } from './handlers.controller.js';
import { HookCredentials } from './hook-credentials.js';
import { LogHandler } from './log-handler.js';
import { RegistrationRule } from './registration-rule.js';
import { RestHook } from './rest-hook.js';
import { Trials } from './trials.js';

@Module({
  imports: [ComponentsModule, FilesModule, IdentityModule],
  controllers: [HandlersController],
  providers: [RegistrationRule, HookCredentials, RestHook, LogHandler, Trials],
  exports: [RegistrationRule],
})
export class HandlersModule {}
