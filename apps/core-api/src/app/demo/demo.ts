import { join } from 'node:path';
import { Readable } from 'node:stream';
import { Injectable } from '@nestjs/common';
import { formatDate, type Reference } from '#domain';
import { readProject, readProjectFolder } from '#projects';
import { PACKAGE_ROOT } from '#runtime';
import { directoryOf } from '../../access/directory.js';
import { Deployer } from '../../automation/projects/deploy/deployer.js';
import { ComponentWriter } from '../../content/components/component-writer.js';
import { FileStore } from '../../content/files/file-store.js';
import { FolderChildren } from '../../content/folders/folder-children.js';
import { Tasks } from '../../content/tasks/tasks.js';
import { Operation } from '../../engine/operations/operation.js';
import { Installation } from '../scopes/installation.js';
import { type SampleDocument, sampleDocuments } from './sample-documents.js';

/** The scope `demo`: the project in examples/, with a year of documents that went through its handlers. */
@Injectable()
export class Demo {
  constructor(
    private readonly installation: Installation,
    private readonly deployer: Deployer,
    private readonly writer: ComponentWriter,
    private readonly store: FileStore,
    private readonly children: FolderChildren,
    private readonly tasks: Tasks,
  ) {}

  load(): Promise<void> {
    return this.installation.addScopeOnce('demo', 'Invoice approval', async (op) => {
      await this.deployer.deploy(op, readProject(await readProjectFolder(join(PACKAGE_ROOT, 'examples'))));
      const samples = sampleDocuments(Date.now());
      await this.addDocuments(op, samples);
      await this.addFolders(op, samples);
      await this.answerTasks(op, samples);
    });
  }

  private async addDocuments(op: Operation, samples: readonly SampleDocument[]): Promise<void> {
    const documents = await Promise.all(
      samples.map(async ({ id, name, classId, created, tags, file }) => ({
        id,
        name,
        data: {
          classId,
          owner: classId === 'Invoice' ? 'accountant' : 'approver',
          creationDate: formatDate(created),
          lastUpdateDate: formatDate(created),
        },
        tags: Object.entries(tags).flatMap(([tag, value]) =>
          value === undefined ? [] : { name: tag, value },
        ),
        files: [await this.store.stage(op, { name: file.name, content: Readable.from([file.content]) })],
      })),
    );
    await this.writer.create(op, 'DOCUMENT', documents);
  }

  private async addFolders(op: Operation, samples: readonly SampleDocument[]): Promise<void> {
    const contents = new Map<string, Reference[]>();
    for (const { id, classId, created } of samples) {
      const date = new Date(created);
      const quarter = `Invoices ${date.getUTCFullYear()} Q${Math.floor(date.getUTCMonth() / 3) + 1}`;
      const folder = classId === 'Contract' ? 'Contracts' : quarter;
      contents.set(folder, [...(contents.get(folder) ?? []), { id, category: 'DOCUMENT' }]);
    }
    const idOf = (name: string): string => name.toLowerCase().replaceAll(' ', '-');
    const quarters = [...contents.keys()].filter((name) => name !== 'Contracts');
    contents.set(
      'Accounts',
      quarters.map((name) => ({ id: idOf(name), category: 'FOLDER' })),
    );

    const folders = [...contents.keys()].map((name) => ({
      id: idOf(name),
      name,
      data: { classId: 'Folder' },
    }));
    await this.writer.create(op, 'FOLDER', folders);
    for (const [name, references] of contents) await this.children.add(op, idOf(name), references);
  }

  private async answerTasks(op: Operation, samples: readonly SampleDocument[]): Promise<void> {
    for (const { id, answers } of samples) {
      for (const answer of answers) {
        const user = op.config.view(directoryOf).resolve(answer.id === 'Pay' ? 'accountant' : 'approver');
        await this.tasks.answer(new Operation(op.transaction, user, op.cause), [`approval-${id}`], answer);
      }
    }
  }
}
