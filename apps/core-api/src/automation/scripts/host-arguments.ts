import { z } from 'zod';
import { CATEGORIES, LIMITS } from '#domain';

// What the parameters of service calls have in common. Whole objects are checked by the service that takes them.
export const category = z.enum(CATEGORIES);
export const text = z.string();
export const ids = z.array(text).max(LIMITS.batchSize);
export const flag = z.boolean().default(false);
export const anything = z.unknown();
export const list = z.array(anything);
