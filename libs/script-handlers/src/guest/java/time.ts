export class Duration {
  readonly #milliseconds: number;

  constructor(milliseconds: number) {
    this.#milliseconds = milliseconds;
  }

  static ofMillis(count: number): Duration {
    return new Duration(count * 1);
  }

  static ofSeconds(count: number): Duration {
    return new Duration(count * 1000);
  }

  static ofMinutes(count: number): Duration {
    return Duration.ofSeconds(count * 60);
  }

  static ofHours(count: number): Duration {
    return Duration.ofMinutes(count * 60);
  }

  static ofDays(count: number): Duration {
    return Duration.ofHours(count * 24);
  }

  toMillis(): number {
    return this.#milliseconds;
  }

  getSeconds(): number {
    return Math.floor(this.#milliseconds / 1000);
  }
}

export class TimeZone {
  readonly #id: string;
  /** Tells the offset of a named zone. A fixed one needs none. */
  readonly #format: Intl.DateTimeFormat | undefined;

  constructor(id: string) {
    this.#id = id;
    if (/^(GMT|UTC)([+-][\d:]+)?$/.test(id)) return;
    this.#format = new Intl.DateTimeFormat('en', { timeZone: id, timeZoneName: 'longOffset' });
  }

  static getTimeZone(id: unknown): TimeZone {
    return new TimeZone(String(id));
  }

  static getDefault(): TimeZone {
    return new TimeZone(new Intl.DateTimeFormat().resolvedOptions().timeZone);
  }

  getID(): string {
    return this.#id;
  }

  /** Milliseconds ahead of UTC at that time. */
  getOffset(time: number): number {
    return parseOffset(this.#format?.format(time).split('GMT')[1] ?? this.#id);
  }
}

/** Milliseconds of the `+02:00`, `-0530` or `+1` in a text; 0 without one. */
export function parseOffset(text: string): number {
  const [, sign, hours = 0, minutes = 0] = /([+-])(\d\d?)(?::?(\d\d))?(?::\d\d)?$/.exec(text) ?? [];
  return (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes)) * 60_000;
}

/** A locale is its language tag. */
export const Locale = {
  ROOT: 'en',
  ENGLISH: 'en',
  US: 'en-US',
  UK: 'en-GB',
  FRENCH: 'fr',
  FRANCE: 'fr-FR',
  GERMAN: 'de',
  GERMANY: 'de-DE',
  forLanguageTag: (tag: string): string => tag,
};
