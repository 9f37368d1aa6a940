import { posix } from 'node:path';
import { ACTIONS, quote } from '#domain';
import { SCRIPT_FILE, textOf, type Suffix } from '../layout.js';
import { wholeFile, type Body, type Mistake, type ProjectFiles, type Script } from '../project.js';
import type { Field, Keys } from './field.js';

/** One YAML document under model/, named but not yet read. */
export interface Entry {
  suffix: Suffix;
  id: string;
  /** Its folders, each followed by a dot. */
  prefix: string;
  keys: Keys;
}

/** What the readers of one project share: its files, and the names that it defines. */
export class Reading {
  /** The files under model/ that a definition has named. */
  readonly used = new Set<string>();

  constructor(
    private readonly files: ProjectFiles,
    readonly entries: readonly Entry[],
    /** The project's name and those of its dependencies. */
    private readonly modules: readonly [string, ...string[]],
    private readonly mistakes: Mistake[],
  ) {}

  /** Whose libraries a handler's imports search first: this project's, unless it names another or says `false`. */
  moduleIn(keys: Keys): string | undefined {
    const given = keys.take('module');
    return given?.value === false ? undefined : (given?.text() ?? this.modules[0]);
  }

  /** What a name means in a file: a neighbour in its folder, else a full name, with or without its module's. */
  find(from: Entry, name: string, ...suffixes: Suffix[]): Entry | undefined {
    return [from.prefix + name, name, this.withoutModule(name)]
      .map((id) => this.entries.find((entry) => entry.id === id && suffixes.includes(entry.suffix)))
      .find((entry) => entry !== undefined);
  }

  /** The same as an id, which may be that of something outside the project. */
  resolve(from: Entry, name: string, ...suffixes: Suffix[]): string {
    return this.find(from, name, ...suffixes)?.id ?? this.withoutModule(name);
  }

  /** An operation's event names a class, and a connector's exit its connector. */
  resolveEvent(from: Entry, name: string): string {
    const action = ACTIONS.find((candidate) => name.endsWith(`.${candidate}`));
    return action
      ? `${this.resolve(from, name.slice(0, -action.length - 1), 'cls')}.${action}`
      : this.resolveExit(from, name);
  }

  /** Only a step's handler names anything: `connector:<id>/<method>`. */
  resolveHandler(from: Entry, handler: string): string {
    return handler.replace(/(?<=^connector:)[^/]+/, (name) => this.resolve(from, name, 'con'));
  }

  /** The script under `script`, or in the file that `file` names. */
  script(keys: Keys): Script | undefined {
    const given = keys.take('script', 'file');
    if (!given) return undefined;
    const inline = given.script();
    if (given.name === 'script' && !/^[\w./-]+\.m?[jt]s$/.test(inline.text)) return inline;
    const path = posix.join(posix.dirname(given.place.file), inline.text);
    const script = this.scriptAt(path);
    if (!script) given.fail(`There is no script ${quote(path)}. A path starts from this file's folder.`);
    return script ?? inline;
  }

  /** `check.js` or `check.ts` beside `check.hdl.yaml`. */
  scriptBeside({ keys }: Entry): Script | undefined {
    const stem = keys.field.place.file.replace(/\.\w+\.\w+$/, '');
    return this.scriptAt(`${stem}.js`) ?? this.scriptAt(`${stem}.ts`);
  }

  /** `<connector>.<method>.true`, where both ids may hold dots. */
  private resolveExit(from: Entry, name: string): string {
    if (!/\.(true|false)$/.test(name)) return name;
    const parts = name.split('.');
    for (let length = 1; length <= parts.length - 2; length++) {
      const connector = this.find(from, parts.slice(0, length).join('.'), 'con');
      if (connector) return [connector.id, ...parts.slice(length)].join('.');
    }
    return name;
  }

  private scriptAt(file: string): Script | undefined {
    const bytes = this.files.get(file);
    if (!bytes || !SCRIPT_FILE.test(file)) return undefined;
    this.used.add(file);
    return wholeFile(file, textOf(file, bytes, this.mistakes) ?? '');
  }

  private withoutModule(name: string): string {
    const [module] = this.modules
      .filter((one) => name.startsWith(`${one}.`))
      .sort((a, b) => b.length - a.length);
    return module === undefined ? name : name.slice(module.length + 1);
  }
}

/** `Invoice`, `{en: Invoice, fr: Facture}` or FlowerDocs' list. */
export function labelsIn(field: Field | undefined): unknown {
  if (!field || field.isList) return field?.value;
  if (!field.isMap) return [{ language: 'EN', value: field.text() }];
  return field.entries().map((label) => ({ language: label.name.toUpperCase(), value: label.text() }));
}

export function displayNames(keys: Keys): Body {
  return { displayNames: labelsIn(keys.take('label', 'displayName', 'displayNames')) };
}

export function descriptions(keys: Keys): Body {
  return { descriptions: labelsIn(keys.take('description', 'descriptions')) };
}
