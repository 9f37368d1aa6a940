import { Module } from '@nestjs/common';
import { ComponentsModule } from '../components/components.module.js';
import { ReservationsController } from './reservations.controller.js';
import { Reservations } from './reservations.js';

@Module({
  imports: [ComponentsModule],
  controllers: [ReservationsController],
  providers: [Reservations],
  exports: [Reservations],
})
export class ReservationsModule {}
