import { createHash } from 'node:crypto';
import { lookup } from 'mime-types';
import {
  type Asset,
  assetSchema,
  EVENT_LIMITS,
  type EventHandler,
  eventHandlerSchema,
  invalid,
  isAdministrator,
  type Library,
  librarySchema,
  type ModuleFile,
  moduleFileId,
  quote,
  requireRole,
  tooLarge,
} from '#domain';
import type { Definition } from '../../engine/configuration/scope-config.js';
import type { DefinitionKind } from '../../engine/definitions/definition-kind.js';
import { checkScript, LIBRARIES } from '../scripts/linking.js';
import { requireWorkingScripts, SCRIPT_SOURCES, scriptsOf } from '../scripts/saved-scripts.js';
import { ASSETS, EVENT_HANDLERS } from './collections.js';
import { deleteAssetContent, storeAssetContent } from './contents.repository.js';
import { keepSchedule, requireValidSchedule } from './cron.js';
import { requirePossibleEvent } from './event-names.js';

type CommonParts = Pick<DefinitionKind<Definition>, 'noun' | 'codes' | 'mayRead' | 'authorize'>;

export function forAdministrators(noun: string): CommonParts {
  return {
    noun,
    codes: { absent: 'F00012', taken: 'F00000' },
    mayRead: (op) => isAdministrator(op.caller),
    authorize(op) {
      requireRole(op.caller, ['ADMIN'], `change any ${noun}`);
    },
  };
}

export const EVENT_HANDLER_KIND: DefinitionKind<EventHandler> = {
  ...forAdministrators('event handler'),
  collection: EVENT_HANDLERS,
  schema: eventHandlerSchema,
  async saved(op, handler, old) {
    const { id, events = [], schedule, script, module } = handler;
    if (events.length === 0 && schedule === undefined) {
      const reason = `The event handler ${quote(id)} would never run. Give it "events" or a "schedule".`;
      throw invalid('F00000', reason, { field: 'events' });
    }
    for (const name of events) requirePossibleEvent(op.model, name);
    requireValidSchedule(handler);
    checkScript(op.config, { name: id, source: script, module });
    await keepSchedule(op, id, handler, old);
  },
  removed: (op, handler) => keepSchedule(op, handler.id, undefined, handler),
};

function requireMatchingId(file: ModuleFile): void {
  if (file.id === moduleFileId(file)) return;
  const reason = `The id ${quote(file.id)} does not match its module and path. Give ${quote(moduleFileId(file))}, or no id.`;
  throw invalid('F00000', reason, { field: 'id' });
}

export const LIBRARY_KIND: DefinitionKind<Library> = {
  ...forAdministrators('library'),
  collection: LIBRARIES,
  schema: librarySchema,
  saved(_op, library) {
    requireMatchingId(library);
  },
  changed: requireWorkingScripts,
};

/** The bytes of assets that are being saved, which are no part of their definitions. */
const incoming = new WeakMap<Asset, Buffer>();

function bytesOf(id: string, content: string): Buffer {
  const bytes = Buffer.from(content, 'base64');
  if (bytes.length > EVENT_LIMITS.assetBytes) {
    const reason = `The asset ${quote(id)} has ${bytes.length} bytes, over the limit of ${EVENT_LIMITS.assetBytes}. Store it as a document.`;
    throw tooLarge('F00000', reason, { field: 'content' });
  }
  if (bytes.toString('base64').replaceAll('=', '') === content.replaceAll(/[\s=]/g, '')) return bytes;
  throw invalid('F00000', `The content of the asset ${quote(id)} is not base64. Encode it.`, {
    field: 'content',
  });
}

export const ASSET_KIND: DefinitionKind<Asset> = {
  ...forAdministrators('asset'),
  collection: ASSETS,
  schema: assetSchema,
  complete(_op, { content, ...given }, old) {
    const contentType = given.contentType ?? (lookup(given.path) || 'application/octet-stream');
    if (content === undefined) {
      if (old) return { ...given, contentType, size: old.size, checksum: old.checksum };
      throw invalid('F00000', `The asset ${quote(given.id)} has no content. Give it in base64.`, {
        field: 'content',
      });
    }
    const bytes = bytesOf(given.id, content);
    const checksum = createHash('sha256').update(bytes).digest('hex');
    const asset = { ...given, contentType, size: bytes.length, checksum };
    incoming.set(asset, bytes);
    return asset;
  },
  async saved(op, asset) {
    requireMatchingId(asset);
    const bytes = incoming.get(asset);
    if (bytes) await storeAssetContent(op, asset.id, bytes);
  },
  removed: (op, { id }) => deleteAssetContent(op, id),
};

SCRIPT_SOURCES.add((config) => scriptsOf(config.all(EVENT_HANDLERS)));
