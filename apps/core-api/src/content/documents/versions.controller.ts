import { Controller } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { z } from 'zod';
import { type Component, componentSchema } from '#domain';
import { Operations, type Origin } from '../../engine/operations/operations.js';
import { From, PathValue, TextBody } from '../../platform/http/parameters.js';
import { Route } from '../../platform/http/route.js';
import { Versions } from './versions.js';

const seriesSchema = z.object({ versions: z.array(z.object({ Document: componentSchema })) });

@ApiTags('Versions')
@Controller('rest/documents')
export class VersionsController {
  constructor(
    private readonly operations: Operations,
    private readonly versions: Versions,
  ) {}

  @Route('POST :id/versions', 'Keep the document as a version; the body is its label', {
    body: z.string(),
    bodyType: 'text/plain',
    reply: componentSchema,
    dryRun: true,
  })
  promote(@From() origin: Origin, @PathValue('id') id: string, @TextBody() label: string): Promise<unknown> {
    return this.operations.write(origin, (op) => this.versions.promote(op, id, label));
  }

  @Route('GET :id/versions', 'List the versions, oldest first', { reply: seriesSchema })
  async series(@From() origin: Origin, @PathValue('id') id: string): Promise<object> {
    const versions = await this.operations.read(origin, (op) => this.versions.series(op, id));
    return { id, versions: versions.map((Document) => ({ Document })) };
  }

  @Route('GET :id/versions/:versionId', 'Read a version', { reply: componentSchema })
  get(
    @From() origin: Origin,
    @PathValue('id') id: string,
    @PathValue('versionId') versionId: string,
  ): Promise<Component> {
    return this.operations.read(origin, (op) => this.versions.get(op, id, versionId));
  }

  @Route('POST :id/versions/:versionId/revert', 'Bring a version back', {
    reply: componentSchema,
    dryRun: true,
  })
  revert(
    @From() origin: Origin,
    @PathValue('id') id: string,
    @PathValue('versionId') versionId: string,
  ): Promise<unknown> {
    return this.operations.write(origin, (op) => this.versions.revert(op, id, versionId));
  }

  @Route('DELETE :id/versions/:versionId', 'Delete a version', { dryRun: true })
  delete(
    @From() origin: Origin,
    @PathValue('id') id: string,
    @PathValue('versionId') versionId: string,
  ): Promise<unknown> {
    return this.operations.write(origin, (op) => this.versions.delete(op, id, versionId));
  }

  @Route('DELETE :id/versions', 'Delete all versions; the document stays', { dryRun: true })
  deleteAll(@From() origin: Origin, @PathValue('id') id: string): Promise<unknown> {
    return this.operations.write(origin, (op) => this.versions.delete(op, id));
  }
}
