import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { type Component, type ComponentClass, type ComponentInput, conflict, quote } from '#domain';
import type { Operation } from '../../engine/operations/operation.js';
import type { OperationEvent } from '../../engine/pipeline/event.js';
import { type ComponentRule, ComponentRules } from '../components/component-rules.js';
import type { ComponentWrite } from '../components/component-write.js';
import type { StoredComponent } from '../components/components.repository.js';
import { contentChanged, filesNotIn } from './file-rule.js';
import { insertVersion, labelsOf, versionsOf } from './versions.repository.js';

export function versioningModeOf(
  op: Operation,
  document: Component,
): NonNullable<ComponentClass['versioningMode']> {
  return (
    op.model.lineage(document.data.classId).find(({ versioningMode }) => versioningMode)?.versioningMode ??
    'NONE'
  );
}

export function describeVersion({ versionLabel, versionSeriesId }: Component): string {
  return `the version ${quote(versionLabel)} of the document ${quote(versionSeriesId)}`;
}

/** One minor number above the highest label that is a number. */
function nextLabel(labels: readonly string[]): string {
  const numbered = labels.flatMap((label) => {
    const [, major, minor = '0'] = /^(\d{1,9})(?:\.(\d{1,9}))?$/.exec(label) ?? [];
    return major === undefined ? [] : { major: Number(major), minor: Number(minor) };
  });
  const highest = numbered.sort((a, b) => b.major - a.major || b.minor - a.minor)[0];
  return highest ? `${highest.major}.${highest.minor + 1}` : '1.0';
}

function freeze(op: Operation, key: string, document: Component, versionLabel: string): Promise<void> {
  return insertVersion(op, key, {
    ...document,
    id: randomUUID(),
    versionLabel,
    versionSeriesId: document.id,
    currentVersion: false,
  });
}

/** A revert asks for earlier files, and not for the end of the present ones. */
async function keepReplacedFiles(op: Operation, { key, old, object }: ComponentWrite): Promise<void> {
  const replaced = filesNotIn(old, object);
  if (key === undefined || !old || replaced.length === 0) return;
  const versions = await versionsOf(op, key);
  const kept = new Set(versions.flatMap(({ files = [] }) => files.map(({ id }) => id)));
  if (replaced.every(({ id }) => kept.has(id))) return;

  // Not a plain number, which may be the label that its users give next.
  const labels = new Set(versions.map(({ versionLabel }) => versionLabel));
  let number = 1;
  while (labels.has(`Before revert ${number}`)) number++;
  await freeze(op, key, old, `Before revert ${number}`);
}

/** Makes the versions of a document: when it is promoted or reverted, and under AUTO when its content changes. */
@Injectable()
export class VersionRule implements ComponentRule {
  constructor(rules: ComponentRules) {
    rules.add(this, 'DOCUMENT');
  }

  complete(_op: Operation, _input: ComponentInput, { old }: ComponentWrite): Partial<Component> {
    return old?.versionSeriesId
      ? { versionLabel: old.versionLabel, versionSeriesId: old.versionSeriesId }
      : {};
  }

  async implied(op: Operation, write: ComponentWrite): Promise<OperationEvent[]> {
    if (write.action === 'PROMOTE') return [write.event('VERSION', write.details)];
    if (versioningModeOf(op, write.object) !== 'AUTO') {
      if (write.action === 'REVERT') await keepReplacedFiles(op, write);
      return [];
    }
    if (!contentChanged(write)) return [];

    const { key, old } = write;
    const labels = key === undefined ? [] : await labelsOf(op, key);
    // Content from before the class was versioned, or whose version was deleted, is not to be lost either.
    if (key !== undefined && old?.files?.length && !labels.includes(old.versionLabel ?? '')) {
      const label = nextLabel(labels);
      await freeze(op, key, old, label);
      labels.push(label);
    }
    return [write.event('VERSION', { versionLabel: nextLabel(labels) })];
  }

  async validate(op: Operation, write: ComponentWrite): Promise<void> {
    const made = newLabelOf(write);
    if (made !== undefined && write.key !== undefined && (await labelsOf(op, write.key)).includes(made)) {
      throw conflict('F01502', `A version labelled ${quote(made)} already exists. Choose another label.`);
    }
    // The label says which version has the document's content.
    const versionLabel = made ?? write.details?.versionLabel;
    if (versionLabel !== undefined)
      write.object = { ...write.object, versionLabel, versionSeriesId: write.id };
    else if (contentChanged(write)) delete write.object.versionLabel;
  }

  async stored(op: Operation, write: ComponentWrite, { key, component }: StoredComponent): Promise<void> {
    const made = newLabelOf(write);
    if (made !== undefined) await freeze(op, key, component, made);
  }
}

function newLabelOf({ events }: ComponentWrite): string | undefined {
  return events.find(({ action }) => action === 'VERSION')?.details?.versionLabel;
}
