import { z } from 'zod';
import { CONSTRAINTS } from './constraints.js';

export const violationSchema = z
  .object({
    classId: z.string(),
    tag: z.string(),
    constraint: z.enum(CONSTRAINTS),
    count: z.int(),
    ids: z.array(z.string()).describe('The first of them'),
    message: z.string(),
  })
  .meta({ id: 'ConstraintViolation' });

/** The stored components that break one constraint. */
export type Violation = z.infer<typeof violationSchema>;
