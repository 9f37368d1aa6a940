import type { Asset, EnvironmentValue, EventHandler, Library } from '#domain';
import type { Shelf } from '../configuration/scope-config.js';

/** A secret has `sealed` in place of its value. */
export type StoredValue = EnvironmentValue & { sealed?: string };

export const EVENT_HANDLERS: Shelf<EventHandler> = { kind: 'eventhandler' };
export const LIBRARIES: Shelf<Library> = { kind: 'library' };
export const ASSETS: Shelf<Asset> = { kind: 'asset' };
export const ENVIRONMENT: Shelf<StoredValue> = { kind: 'environment' };
