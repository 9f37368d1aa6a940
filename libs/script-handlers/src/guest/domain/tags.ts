import { List, listFrom } from '../java/list.js';
import { bean, beanOf, flag, listOf, text, type Codec } from './bean.js';

const valuesCodec = listOf(text);

export class Tag extends bean({ name: text, value: valuesCodec, readOnly: flag }) {
  constructor(values?: unknown, name?: unknown, readOnly?: unknown) {
    super();
    this.setValue(values);
    this.setName(name);
    this.setReadOnly(readOnly);
  }

  override toJSON(): Record<string, unknown> {
    const values = valuesCodec.write(this.getValue(), []);
    return { name: this.getName(), value: values, readOnly: this.getReadOnly() };
  }
}

/** FlowerDocs wraps the list of tags. Here the wrapper is the list, so either can be used as the other. */
export class Tags extends List<Tag> {
  constructor(tags?: unknown) {
    super();
    this.addAll(tags);
  }

  get tags(): this {
    return this;
  }

  set tags(tags: unknown) {
    this.setTags(tags);
  }

  getTags(): this {
    return this;
  }

  setTags(tags: unknown): void {
    const replacements = listFrom(tags);
    this.clear();
    this.addAll(replacements);
  }
}

const tagList = listOf(beanOf(Tag));

export const tagsCodec: Codec<Tags> = {
  read(value) {
    const tags = value instanceof Tags ? value : new Tags(value);
    // Turns its items into Tags, in place.
    tagList.read(tags);
    return tags;
  },
  write: (tags, original) => tagList.write(tags, original),
};
