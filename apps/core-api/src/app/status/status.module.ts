import { Module } from '@nestjs/common';
import { CachesController, InfoController } from './compatibility.controller.js';
import { HealthController } from './health.controller.js';
import { MetricsController } from './metrics.controller.js';

@Module({ controllers: [HealthController, MetricsController, CachesController, InfoController] })
export class StatusModule {}
