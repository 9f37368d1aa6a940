import { Injectable } from '@nestjs/common';
import { absent, type Category, type Component, mayOn, SepalError } from '#domain';
import type { Operation } from '../../engine/operations/operation.js';
import {
  describe,
  isVisible,
  loadOne,
  loadVisible,
  requirePermission,
} from '../components/component-access.js';
import { ComponentReader } from '../components/component-reader.js';
import { findByIds, type StoredComponent } from '../components/components.repository.js';
import { DocumentFiles } from '../documents/document-files.js';
import { visibleChildren } from '../folders/children.repository.js';
import { Searches, type WalkPosition } from '../search/searches.js';
import { searchesOf } from '../search/virtual-folders.js';
import { type ArchiveOptions, ArchivePlan, overLimit } from './archive-plan.js';

const CHILDREN_AT_ONCE = 1000;
const MOST_LEVELS = 100;
const VETOED = 422;

interface Place {
  directory: string;
  level: number;
}

/** Settles what goes into a ZIP archive, with the rights and handlers of reading and downloading each piece. */
@Injectable()
export class Archives {
  constructor(
    private readonly reader: ComponentReader,
    private readonly files: DocumentFiles,
    private readonly searches: Searches,
  ) {}

  /** A document that was asked for by name and cannot be had refuses the whole archive. */
  async ofDocuments(op: Operation, ids: readonly string[], options: ArchiveOptions): Promise<ArchivePlan> {
    const plan = new ArchivePlan('documents', options);
    for (const stored of await loadVisible(op, 'DOCUMENT', ids)) {
      const document = await this.clear(op, stored);
      if (ids.length === 1) plan.name = document.name;
      plan.addDocument('', document);
    }
    if (plan.entries.length === 0) throw absent('T01503', 'These documents have no files to download.');
    return plan;
  }

  async ofFolder(
    op: Operation,
    category: Category,
    id: string,
    options: ArchiveOptions,
  ): Promise<ArchivePlan> {
    const stored = await loadOne(op, { category, id });
    const folder = await this.clear(op, stored);
    const plan = new ArchivePlan(folder.name, options);
    plan.isFirstVisit(folder, '');
    await this.addContent(op, plan, { key: stored.key, component: folder }, { directory: '', level: 1 });
    if (plan.entries.length === 0)
      throw absent('T01503', `There is no file in ${describe(folder)} that you may download.`);
    return plan;
  }

  /** The component as the caller reads it, once they are cleared to download it. */
  private async clear(op: Operation, stored: StoredComponent): Promise<Component> {
    const { category, files = [] } = stored.component;
    if (category !== 'DOCUMENT') requirePermission(op, 'DOWNLOAD_CONTENT', stored.component);
    else if (files.length > 0) await this.files.clearForDownload(op, stored, files);
    const [read] = (await this.reader.read(op, [stored])) as [Component];
    return { ...read, files: stored.component.files };
  }

  private async addContent(
    op: Operation,
    plan: ArchivePlan,
    folder: StoredComponent,
    at: Place,
  ): Promise<void> {
    if (at.level > MOST_LEVELS) throw overLimit(`${MOST_LEVELS} levels of folders`);
    if (folder.component.category === 'VIRTUAL_FOLDER')
      return this.addMatches(op, plan, folder.component, at);
    for (let start = 0; ; start += CHILDREN_AT_ONCE) {
      const { children } = await visibleChildren(op, folder.key, { start, max: CHILDREN_AT_ONCE });
      for (const child of children) await this.addChild(op, plan, child, at);
      if (children.length < CHILDREN_AT_ONCE) return;
    }
  }

  private async addMatches(op: Operation, plan: ArchivePlan, folder: Component, at: Place): Promise<void> {
    for (const { id, category, request } of searchesOf(op, folder)) {
      if (!isPacked(plan, category)) continue;
      const place = { ...at, directory: plan.directoryFor(at.directory, id) };
      let from: WalkPosition | undefined;
      do {
        const { rows, next } = await this.searches.walk(op, category, request, from, { tags: folder.tags });
        const found = await findByIds(
          op,
          category,
          rows.map((row) => row.id),
        );
        // A handler may have added rows, which no ACL has seen.
        for (const match of found.filter(({ component }) => isVisible(op, component)))
          await this.addChild(op, plan, match, place);
        from = next;
      } while (from);
    }
  }

  private async addChild(op: Operation, plan: ArchivePlan, child: StoredComponent, at: Place): Promise<void> {
    const { category } = child.component;
    if (!isPacked(plan, category) || !plan.isFirstVisit(child.component, at.directory)) return;
    const component = await this.clearIfAllowed(op, child);
    if (!component) plan.leftOut++;
    else if (category === 'DOCUMENT') plan.addDocument(at.directory, component);
    else {
      const directory = plan.directoryFor(at.directory, component.name || component.id);
      await this.addContent(op, plan, { key: child.key, component }, { directory, level: at.level + 1 });
    }
  }

  private async clearIfAllowed(op: Operation, stored: StoredComponent): Promise<Component | undefined> {
    const permission = stored.component.category === 'DOCUMENT' ? 'READ_CONTENT' : 'DOWNLOAD_CONTENT';
    if (!mayOn(op.model, op.caller, permission, stored.component)) return undefined;
    try {
      return await op.transaction.attempt(() => this.clear(op, stored));
    } catch (error) {
      if (error instanceof SepalError && error.status === VETOED) return undefined;
      throw error;
    }
  }
}

function isPacked({ options }: ArchivePlan, category: Category): boolean {
  return category === 'DOCUMENT' || (category !== 'TASK' && options.recursive);
}
