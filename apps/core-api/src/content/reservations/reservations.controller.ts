import { Controller } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { z } from 'zod';
import { referenceSchema } from '#domain';
import { Operations, type Origin } from '../../engine/operations/operations.js';
import { From, JsonBody } from '../../platform/http/parameters.js';
import { Route } from '../../platform/http/route.js';
import { type Reservation, Reservations, reservationSchema } from './reservations.js';

const body = z.array(referenceSchema);
const reply = z.array(reservationSchema);

@ApiTags('Reservations')
@Controller('rest/reservation')
export class ReservationsController {
  constructor(
    private readonly operations: Operations,
    private readonly reservations: Reservations,
  ) {}

  @Route('POST', 'Read the reservations of components', { body, reply })
  get(@From() origin: Origin, @JsonBody() references: unknown): Promise<Reservation[]> {
    return this.operations.read(origin, (op) => this.reservations.get(op, references));
  }

  @Route('POST reserve', 'Reserve components, or renew their reservation', { body, reply, dryRun: true })
  reserve(@From() origin: Origin, @JsonBody() references: unknown): Promise<unknown> {
    return this.operations.write(origin, (op) => this.reservations.reserve(op, references));
  }

  @Route('POST release', 'Release components', { body, dryRun: true })
  release(@From() origin: Origin, @JsonBody() references: unknown): Promise<unknown> {
    return this.operations.write(origin, (op) => this.reservations.release(op, references));
  }
}
