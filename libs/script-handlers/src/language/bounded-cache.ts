/** Values by a text, of which the least recently used go when there are too many, or too much text. */
export class BoundedCache<T> {
  private readonly values = new Map<string, T>();
  private length = 0;

  constructor(
    private readonly mostCharacters: number,
    private readonly mostValues = Infinity,
  ) {}

  get(key: string, make: () => T): T {
    const value = this.values.has(key) ? (this.values.get(key) as T) : make();
    if (!this.values.delete(key)) this.length += key.length;
    this.values.set(key, value);
    for (const oldest of this.values.keys()) {
      if (this.length <= this.mostCharacters && this.values.size <= this.mostValues) break;
      this.values.delete(oldest);
      this.length -= oldest.length;
    }
    return value;
  }
}
