import { join } from 'node:path';
import { Module, type OnModuleInit } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import { PACKAGE_ROOT } from '#runtime';
import { serveConsole } from './serve-console.js';

@Module({})
export class ConsoleModule implements OnModuleInit {
  constructor(private readonly host: HttpAdapterHost) {}

  /** Nest calls this after it has added the routes, and before it adds its 404. */
  onModuleInit(): void {
    this.host.httpAdapter.use(serveConsole(join(PACKAGE_ROOT, 'dist/admin-console')));
  }
}
