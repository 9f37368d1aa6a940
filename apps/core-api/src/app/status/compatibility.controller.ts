import { Controller } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { z } from 'zod';
import { VERSION } from '#runtime';
import type { Origin } from '../../engine/operations/operations.js';
import { From } from '../../platform/http/parameters.js';
import { Roles, Route } from '../../platform/http/route.js';

/** Clients choose their routes by it, and refuse a server below 2025. */
const FLOWERDOCS_VERSION = '2026.0.0';
const CACHE_NAMES = ['DocumentClass', 'FolderClass', 'TaskClass', 'VirtualFolderClass', 'TagClass', 'Script'];

@ApiTags('Platform')
@Controller('actuator')
export class InfoController {
  @Route('GET info', "The version of FlowerDocs' API that is spoken, and Sepal's own as `build`", {
    public: true,
    raw: true,
    reply: z.object({ name: z.string(), version: z.string(), build: z.string() }),
  })
  info(): object {
    return { name: 'Sepal', version: FLOWERDOCS_VERSION, build: VERSION };
  }
}

/** FlowerDocs' clients purge after each deploy. Here every request checks its scope's revision, so nothing is stale. */
@ApiTags('Platform')
@Roles('ADMIN', 'FUNCTIONAL_ADMIN', 'USERS_MANAGER', 'SECURITY_ADMIN', 'TEMPLATE_MANAGER')
@Controller(['rest/caches', 'gui/rest/caches'])
export class CachesController {
  @Route('GET', 'List cache names, as FlowerDocs does', { reply: z.array(z.string()) })
  list(@From() { config }: Origin): string[] {
    return CACHE_NAMES.map((name) => `${config.scope}-${name}`);
  }

  @Route('DELETE', 'Accepted and never needed: no cache can be stale')
  purge(): undefined {
    return undefined;
  }

  @Route('DELETE :ids', 'The same, for some names')
  purgeNamed(): undefined {
    return undefined;
  }
}
