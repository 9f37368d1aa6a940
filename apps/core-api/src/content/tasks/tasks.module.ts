import { Module } from '@nestjs/common';
import { ComponentsModule } from '../components/components.module.js';
import { TaskRule } from './task-rule.js';
import { TasksController } from './tasks.controller.js';
import { Tasks } from './tasks.js';

@Module({
  imports: [ComponentsModule],
  controllers: [TasksController],
  providers: [TaskRule, Tasks],
  exports: [Tasks],
})
export class TasksModule {}
