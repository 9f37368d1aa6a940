import { decodeText, encodeText } from './bytes.js';
import { HashMap } from './collections.js';
import { ByteArrayInputStream } from './io.js';
import { listFrom } from './list.js';

type Container = Record<string, unknown>;

function isContainer(value: unknown): value is Container {
  return typeof value === 'object' && value !== null;
}

function plain(value: unknown): unknown {
  return value instanceof JsonNode ? value.toJSON() : (JSON.parse(JSON.stringify(value ?? null)) as unknown);
}

/** A view of a JSON value. One whose value is undefined is Jackson's missing node. */
class JsonNode {
  readonly #value: unknown;

  constructor(value: unknown) {
    this.#value = value;
  }

  has(key: string | number): boolean {
    const value = this.#value;
    return (
      isContainer(value) && Array.isArray(value) === (typeof key === 'number') && Object.hasOwn(value, key)
    );
  }

  hasNonNull(key: string | number): boolean {
    return this.has(key) && !this.path(key).isNull();
  }

  get(key: string | number): JsonNode | null {
    return this.has(key) ? this.path(key) : null;
  }

  path(key: string | number): JsonNode {
    return new JsonNode(this.has(key) ? (this.#value as Container)[key] : undefined);
  }

  /** By JSON Pointer. */
  at(pointer: string): JsonNode {
    const steps = pointer
      .split('/')
      .slice(1)
      .map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~'));
    return steps.reduce<JsonNode>((node, step) => node.path(node.isArray() ? Number(step) : step), this);
  }

  asText(otherwise?: string): string {
    if (this.isNull() || this.isMissingNode()) return otherwise ?? (this.isNull() ? 'null' : '');
    return isContainer(this.#value) ? '' : String(this.#value);
  }

  textValue(): string | null {
    return typeof this.#value === 'string' ? this.#value : null;
  }

  asDouble(otherwise = 0): number {
    const number = typeof this.#value === 'boolean' ? Number(this.#value) : Number(this.asText() || NaN);
    return Number.isNaN(number) ? otherwise : number;
  }

  asInt(otherwise = 0): number {
    return Math.trunc(this.asDouble(otherwise));
  }

  asLong(otherwise = 0): number {
    return this.asInt(otherwise);
  }

  asBoolean(otherwise = false): boolean {
    if (this.isNumber()) return this.#value !== 0;
    return ['true', 'false'].includes(this.asText()) ? this.asText() === 'true' : otherwise;
  }

  isNull(): boolean {
    return this.#value === null;
  }

  isMissingNode(): boolean {
    return this.#value === undefined;
  }

  isArray(): boolean {
    return Array.isArray(this.#value);
  }

  isObject(): boolean {
    return isContainer(this.#value) && !this.isArray();
  }

  isTextual(): boolean {
    return typeof this.#value === 'string';
  }

  isNumber(): boolean {
    return typeof this.#value === 'number';
  }

  isBoolean(): boolean {
    return typeof this.#value === 'boolean';
  }

  isEmpty(): boolean {
    return this.size() === 0;
  }

  size(): number {
    return isContainer(this.#value) ? Object.keys(this.#value).length : 0;
  }

  fieldNames(): object {
    return listFrom(this.isObject() ? Object.keys(this.#value as Container) : null).iterator();
  }

  elements(): object {
    return listFrom([...this]).iterator();
  }

  forEach(use: (node: JsonNode) => void): void {
    for (const node of this) use(node);
  }

  put(key: string, value: unknown): this {
    Object.defineProperty(this.#value, key, {
      value: plain(value),
      writable: true,
      enumerable: true,
      configurable: true,
    });
    return this;
  }

  set(key: string, value: unknown): this {
    return this.put(key, value);
  }

  putObject(key: string): JsonNode {
    return this.put(key, {}).path(key);
  }

  putArray(key: string): JsonNode {
    return this.put(key, []).path(key);
  }

  add(value: unknown): this {
    (this.#value as unknown[]).push(plain(value));
    return this;
  }

  toJSON(): unknown {
    return this.#value;
  }

  toString(): string {
    return this.isMissingNode() ? '' : JSON.stringify(this.#value);
  }

  *[Symbol.iterator](): Iterator<JsonNode> {
    if (isContainer(this.#value)) for (const value of Object.values(this.#value)) yield new JsonNode(value);
  }
}

function textOf(source: unknown): string {
  const content = source instanceof ByteArrayInputStream ? source.readAllBytes() : source;
  return (ArrayBuffer.isView(content) ? decodeText(content) : String(content)).trim();
}

export class ObjectMapper {
  readTree(source: unknown): JsonNode {
    const json = textOf(source);
    return new JsonNode(json ? JSON.parse(json) : undefined);
  }

  /** Maps and lists, whichever class is asked for. */
  readValue(source: unknown): unknown {
    return JSON.parse(textOf(source), (_key, value: unknown) => {
      if (Array.isArray(value)) return listFrom(value);
      return isContainer(value) ? new HashMap(value) : value;
    });
  }

  valueToTree(value: unknown): JsonNode {
    return new JsonNode(plain(value));
  }

  createObjectNode(): JsonNode {
    return new JsonNode({});
  }

  createArrayNode(): JsonNode {
    return new JsonNode([]);
  }

  writeValueAsString(value: unknown): string {
    return JSON.stringify(value ?? null);
  }

  writeValueAsBytes(value: unknown): Int8Array {
    return encodeText(this.writeValueAsString(value));
  }
}
