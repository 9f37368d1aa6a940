import type { Asset, EnvironmentValue, EventHandler } from '#domain';
import type { Collection } from '../../engine/configuration/scope-config.js';

/** A secret has `sealed` in place of its value. */
export type StoredValue = EnvironmentValue & { sealed?: string };

export const EVENT_HANDLERS: Collection<EventHandler> = { kind: 'eventhandler' };
export const ASSETS: Collection<Asset> = { kind: 'asset' };
export const ENVIRONMENT: Collection<StoredValue> = { kind: 'environment' };
