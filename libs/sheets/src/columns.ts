import { distance } from 'fastest-levenshtein';
import { fold, quote, suggestion, type Model, type TagClass } from '#domain';
import { StartupError } from '#runtime';
import type { Notify, SheetOptions } from './options.js';
import type { Table } from './table.js';

/** What a column can fill: a tag, or one of the document's own fields. */
export interface Target {
  name: string;
  tag?: { tagClass: TagClass; multivalued: boolean };
}

export interface Column extends Target {
  index: number;
  header: string;
}

/** `classid` is only checked. It comes with Sepal's own export. */
const FIELDS = ['id', 'name', 'file', 'classid'];
const UNIT = /\s*[([（][^([（]*[)\]）]$/;

/** The form in which `Due date`, `due_date` and `DueDate` are one word. */
export function wordOf(text: string): string {
  return fold(text).replace(/[^\p{L}\p{N}\p{M}]/gu, '');
}

export function labelsOf({ displayNames = [] }: Pick<TagClass, 'displayNames'>): string[] {
  return displayNames.flatMap(({ value }) => (value ? [value] : []));
}

/** Matches the headers of a sheet to a class. */
export class ColumnMatcher {
  readonly targets: Target[];
  /** By the word of their header; undefined for an ignored column. */
  private readonly chosen = new Map<string, Target | undefined>();
  private readonly byName = new Map<string, Target[]>();
  private readonly byLabel = new Map<string, Target[]>();

  constructor(model: Model, classId: string, { column = [], ignoreColumn = [] }: SheetOptions) {
    const tags = [...model.tagReferences(classId).values()].flatMap(({ tagName, multivalued = false }) => {
      const tagClass = model.tagClasses.get(tagName);
      return tagClass ? [{ name: tagName, tag: { tagClass, multivalued } }] : [];
    });
    this.targets = [...FIELDS.map((name) => ({ name })), ...tags];
    const index = (map: Map<string, Target[]>, words: string[], target: Target): void => {
      for (const word of new Set(words.map(wordOf)))
        if (word) map.set(word, [...(map.get(word) ?? []), target]);
    };
    for (const target of this.targets) {
      index(this.byName, [target.name], target);
      index(this.byLabel, target.tag ? labelsOf(target.tag.tagClass) : [], target);
    }
    for (const header of ignoreColumn) this.chosen.set(wordOf(header), undefined);
    for (const pair of column) this.choose(pair);
  }

  isKnown(header: string): boolean {
    return this.candidates(header).length > 0;
  }

  columnsOf({ header: { cells, line }, rows }: Table, notify: Notify): Column[] {
    const columns: Column[] = [];
    const unknown: string[] = [];
    for (const [index, header] of cells.entries()) {
      const [target, rival] = this.candidates(header);
      if (!target) {
        const holdsData = rows.some((row) => row.cells[index]);
        if (holdsData && !header) notify(`Column ${index + 1} has no header and is left out.`);
        else if (holdsData && !this.chosen.has(wordOf(header))) unknown.push(header);
        continue;
      }
      if (rival) {
        throw new StartupError(
          `Line ${line}: the column ${quote(header)} may be ${quote(target.name)} or ${quote(rival.name)}. Choose with --column ${quote(`${header}=${target.name}`)}.`,
        );
      }
      const twin = columns.find(({ name }) => name === target.name);
      if (twin) {
        throw new StartupError(
          `Line ${line}: the columns ${quote(twin.header)} and ${quote(header)} both fill ${quote(target.name)}. Remove or rename one.`,
        );
      }
      columns.push({ ...target, index, header });
    }
    for (const header of unknown) {
      this.refuseMisspelt(header, line, columns);
      notify(
        `The column ${quote(header)} is not a tag of the class and is left out. --column maps it to one.`,
      );
    }
    return columns;
  }

  private candidates(header: string): Target[] {
    const word = wordOf(header);
    if (this.chosen.has(word)) return [this.chosen.get(word) ?? []].flat();
    const exact = this.targets.find(({ name }) => name === header);
    if (exact) return [exact];
    const bare = wordOf(header.replace(UNIT, ''));
    return (
      this.byName.get(word) ?? this.byLabel.get(word) ?? this.byName.get(bare) ?? this.byLabel.get(bare) ?? []
    );
  }

  private choose(pair: string): void {
    const [, header, name = ''] = /^(.+)=(.+)$/.exec(pair) ?? [];
    if (!header) throw new StartupError(`--column takes "Header=Tag", not ${quote(pair)}.`);
    const target = this.targets.find((candidate) => candidate.name === name.trim());
    if (!target) {
      const hint = suggestion(
        name,
        this.targets.map((candidate) => candidate.name),
      );
      throw new StartupError(`--column names ${quote(name)}, which is not a tag of the class.${hint}`);
    }
    this.chosen.set(wordOf(header), target);
  }

  /** A second run adds nothing to existing documents, so a column lost to a typing slip would stay lost. */
  private refuseMisspelt(header: string, line: number, columns: Column[]): void {
    const word = wordOf(header);
    const meant = this.targets
      .filter(({ name }) => !columns.some((column) => column.name === name))
      .find(({ name }) =>
        name === 'file' && /^(file(name|path)|path)$/.test(word)
          ? true
          : distance(word, wordOf(name)) <= Math.min(2, Math.floor(name.length / 3)),
      );
    if (!meant) return;
    throw new StartupError(
      `Line ${line}: the column ${quote(header)} is unknown, but close to ${quote(meant.name)}. Give --column ${quote(`${header}=${meant.name}`)} or --ignore-column ${quote(header)}.`,
    );
  }
}
