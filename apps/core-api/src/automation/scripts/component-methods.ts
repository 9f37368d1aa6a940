import { Injectable } from '@nestjs/common';
import { z } from 'zod';
import { type Category, OBJECT_TYPES } from '#domain';
import { ComponentReader } from '../../content/components/component-reader.js';
import { ComponentWriter } from '../../content/components/component-writer.js';
import { FactsService } from '../../content/components/facts.service.js';
import { FolderChildren } from '../../content/folders/folder-children.js';
import { Reservations } from '../../content/reservations/reservations.js';
import { Searches } from '../../content/search/searches.js';
import { Tasks } from '../../content/tasks/tasks.js';
import type { Operation } from '../../engine/operations/operation.js';
import { withoutSecrets } from '../../engine/pipeline/record-events.js';
import { anything, category, flag, ids, list, text } from './host-arguments.js';
import { HostMethods } from './host-methods.js';
import { ScriptFiles } from './script-files.js';

const factTarget = z.looseObject({ objectId: text.min(1), objectType: z.enum(OBJECT_TYPES) });

/** The component, folder, task, reservation and fact services of scripts. */
@Injectable()
export class ComponentMethods {
  constructor(
    methods: HostMethods,
    reader: ComponentReader,
    writer: ComponentWriter,
    searches: Searches,
    children: FolderChildren,
    tasks: Tasks,
    reservations: Reservations,
    facts: FactsService,
    private readonly files: ScriptFiles,
  ) {
    methods.add('getComponents', [category, ids], (op, kind, named) => reader.get(op, kind, named));
    methods.add('createComponents', [category, list], async (op, kind, batch) =>
      writer.create(op, kind, await this.withUploads(op, kind, batch)),
    );
    methods.add('updateComponents', [category, list], async (op, kind, batch) =>
      writer.update(op, kind, await this.withUploads(op, kind, batch)),
    );
    methods.add('deleteComponents', [category, ids], (op, kind, named) => writer.delete(op, kind, named));
    methods.add('search', [category, anything, flag], (op, kind, request, inRecoveryBin) =>
      searches.search(op, kind, request, { inRecoveryBin }),
    );
    methods.add('tagNamesOf', [category, text], ({ model }, kind, classId) => [
      ...model.tagReferences(model.classFor(kind, classId).id).keys(),
    ]);

    methods.add('getChildren', [text], (op, id) => children.references(op, id));
    methods.add('addChildren', [text, list, flag], (op, id, added, replace) =>
      replace ? children.replace(op, id, added) : children.add(op, id, added),
    );
    methods.add('deleteChildren', [text, list], (op, id, removed) => children.remove(op, id, removed));

    methods.add('answerTasks', [ids, anything], (op, named, answer) => tasks.answer(op, named, answer));
    methods.add('assignTasks', [ids, text.default('')], (op, named, assignee) =>
      tasks.assign(op, named, assignee),
    );

    methods.add('reserve', [list], (op, references) => reservations.reserve(op, references));
    methods.add('release', [list], (op, references) => reservations.release(op, references));
    methods.add('getReservations', [list], (op, references) => reservations.get(op, references));

    methods.add('createFact', [factTarget], (op, fact) =>
      facts.post(op, fact.objectType, fact.objectId, withoutSecrets(op, fact)),
    );
  }

  private async withUploads(op: Operation, kind: Category, batch: unknown[]): Promise<unknown[]> {
    if (kind !== 'DOCUMENT') return batch;
    const resolved: unknown[] = [];
    for (const document of batch) resolved.push(await this.files.resolve(op, document));
    return resolved;
  }
}
