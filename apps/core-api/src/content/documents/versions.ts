import { Injectable } from '@nestjs/common';
import { z } from 'zod';
import {
  absent,
  type Component,
  invalid,
  LIMITS,
  parseComponent,
  parseShape,
  quote,
  tagsDenied,
  VALUE_SEPARATOR,
} from '#domain';
import { insertFacts } from '../../engine/facts/facts.repository.js';
import type { Operation } from '../../engine/operations/operation.js';
import type { OperationEvent } from '../../engine/pipeline/event.js';
import { Pipeline } from '../../engine/pipeline/pipeline.js';
import { keepProtectedTags } from '../components/authorize-write.js';
import { loadOne, requireCreation, requireOpen, requirePermission } from '../components/component-access.js';
import { ComponentReader } from '../components/component-reader.js';
import { ComponentWriter } from '../components/component-writer.js';
import { lockByIds, type StoredComponent } from '../components/components.repository.js';
import { StoredSubject } from '../components/stored-subject.js';
import { releaseUnusedFiles } from '../files/files.repository.js';
import { requireUnreserved } from '../reservations/reservations.js';
import { versioningModeOf } from './version-rule.js';
import { deleteVersions, versionsOf } from './versions.repository.js';

const labelSchema = z.string().min(1, 'a version needs a label').max(LIMITS.idLength);

function pick(versions: readonly Component[], versionId: string): Component {
  const version = versions.find(({ id }) => id === versionId);
  if (!version)
    throw absent(
      'F01504',
      `The document has no version with the id ${quote(versionId)}. Its series lists their ids.`,
    );
  return version;
}

async function seriesOf(op: Operation, { key, component }: StoredComponent): Promise<Component[]> {
  const versions = (await versionsOf(op, key)).map((version) => ({
    ...version,
    currentVersion: version.versionLabel === component.versionLabel,
  }));
  if (versions.some(({ currentVersion }) => currentVersion)) return versions;
  return [...versions, { ...component, versionLabel: undefined, versionSeriesId: component.id }];
}

@Injectable()
export class Versions {
  constructor(
    private readonly reader: ComponentReader,
    private readonly writer: ComponentWriter,
    private readonly pipeline: Pipeline,
  ) {}

  /** Oldest first. It ends on the document itself when no version has its content. */
  async series(op: Operation, id: string): Promise<Component[]> {
    const document = await loadOne(op, { category: 'DOCUMENT', id });
    return this.read(op, document, await seriesOf(op, document));
  }

  async get(op: Operation, id: string, versionId: string): Promise<Component> {
    const document = await loadOne(op, { category: 'DOCUMENT', id });
    const [version] = await this.read(op, document, [pick(await seriesOf(op, document), versionId)]);
    return version as Component;
  }

  /** Versions pass the READ handlers as states of their document, so that they show no more than it does. */
  private async read(
    op: Operation,
    { key, component }: StoredComponent,
    versions: Component[],
  ): Promise<Component[]> {
    const { id, data } = component;
    // Each keeps its own counter, so that a handler's util.update of an earlier one is refused as stale.
    const states = versions.map((version) => ({ key, component: { ...version, id } }));
    // A version's tags are hidden by the class that it had, and by the one that the document has now.
    const hidden = tagsDenied(op.model, op.caller, data.classId, 'READ');
    return (await this.reader.readPast(op, states, data.version)).map(({ name, tags }, at) => ({
      ...(versions[at] as Component),
      name,
      tags: tags.filter((tag) => !hidden.includes(tag.name)),
    }));
  }

  async promote(op: Operation, id: string, label: string): Promise<Component> {
    const versionLabel = parseShape(labelSchema, label.trim(), 'label', { '': 'F01501' });
    const [promoted] = await this.writer.change(op, 'DOCUMENT', 'PROMOTE', [id], ({ component }) => {
      requirePermission(op, 'UPDATE', component, 'F01507');
      requireOpen(component);
      if (versioningModeOf(op, component) === 'NONE') {
        throw invalid(
          'F00000',
          `The class ${quote(component.data.classId)} keeps no versions. Set its versioningMode to MANUAL or AUTO.`,
        );
      }
      return { input: component, details: { versionLabel } };
    });
    return promoted as Component;
  }

  /** Brings back a version's name, class, tags and files. Who may see the document stays as it is now. */
  async revert(op: Operation, id: string, versionId: string): Promise<Component> {
    const [reverted] = await this.writer.change(
      op,
      'DOCUMENT',
      'REVERT',
      [id],
      async ({ key, component }) => {
        requirePermission(op, 'UPDATE', component, 'F01507');
        requireOpen(component);
        const restored = pick(await versionsOf(op, key), versionId);
        const { name, data, tags, files, versionLabel } = restored;
        if (data.classId !== component.data.classId) requireCreation(op, 'DOCUMENT', data.classId, 'F01507');
        const locked = [component.data.classId, data.classId].flatMap((classId) =>
          tagsDenied(op.model, op.caller, classId, 'UPDATE'),
        );
        const input = parseComponent({
          name,
          data: { ...component.data, classId: data.classId },
          tags: tags.filter((tag) => !locked.includes(tag.name)),
          files,
        });
        return { input: keepProtectedTags(op, input, component), details: { versionLabel }, restored };
      },
    );
    return reverted as Component;
  }

  /** Without an id: all of them. The document keeps its own content. */
  async delete(op: Operation, id: string, versionId?: string): Promise<void> {
    const stored = await loadOne(op, { category: 'DOCUMENT', id }, lockByIds);
    requirePermission(op, 'DELETE', stored.component, 'F01508');
    requireOpen(stored.component);
    await requireUnreserved(op, stored);
    const versions = await versionsOf(op, stored.key);
    const targets = versionId === undefined ? versions : [pick(versions, versionId)];
    if (targets.length > 0) await this.destroy(op, stored, targets, versions);
  }

  /** Content that goes with the versions is a DELETE_CONTENT, which a retention rule can refuse. */
  private async destroy(
    op: Operation,
    { key, component }: StoredComponent,
    targets: Component[],
    all: Component[],
  ): Promise<void> {
    const holders = [component, ...all.filter((version) => !targets.includes(version))];
    const kept = new Set(holders.flatMap(({ files = [] }) => files.map(({ id }) => id)));
    const lost = new Map(
      targets.flatMap(({ files = [] }) =>
        files.filter(({ id }) => !kept.has(id)).map((file) => [file.id, file]),
      ),
    );
    const subject = new StoredSubject({ key, component }, component);
    const event: OperationEvent = {
      objectType: 'DOCUMENT',
      action: 'DELETE_CONTENT',
      subject,
      details: { files: [...lost.values()] },
    };

    await this.pipeline.run(op, lost.size > 0 ? [event] : [], {
      perform: async () => {
        await deleteVersions(
          op,
          key,
          targets.map(({ id }) => id),
        );
        await releaseUnusedFiles(op, key);
        const updatedFields = [
          {
            name: 'versionLabel',
            value: targets.map(({ versionLabel }) => versionLabel).join(VALUE_SEPARATOR),
          },
        ];
        await insertFacts(op, [
          {
            objectType: 'DOCUMENT',
            objectId: component.id,
            component: key,
            action: 'DELETE_VERSION',
            technical: false,
            updatedFields,
          },
        ]);
      },
    });
  }
}
