import { fold, normalize } from '#domain';

/** File systems allow 255 bytes. The rest is room for an extension and a number. */
const STEM_BYTES = 200;
const FORBIDDEN = /[<>:"/\\|?*\p{Cc}\u202a-\u202e\u2066-\u2069]/gu;
const EXTENSION = /(?<=.)\.[a-z\d]{1,10}$/i;
const WINDOWS_DEVICE = /^(con|prn|aux|nul|com[\d¹²³]|lpt[\d¹²³]) *(\.|$)/i;

function cut(text: string, bytes: number): string {
  // A character that does not fit whole is left out.
  return text.slice(0, new TextEncoder().encodeInto(text, new Uint8Array(bytes)).read);
}

function withoutLooseEnd(text: string): string {
  let end = text.length;
  while (end > 0 && /[.\s]/.test(text.charAt(end - 1))) end--;
  return text.slice(0, end);
}

/** Hands out the paths of one archive: each can be unpacked on Linux, macOS and Windows, and none replaces another. */
export class EntryNames {
  /** For each folded path that is taken, the number to try for its next twin. */
  private readonly taken = new Map<string, number>();

  /** `directory` is empty, or a path given earlier followed by a slash. */
  claim(directory: string, name: string): string {
    const plain = normalize(name).replace(FORBIDDEN, '_').trim();
    const extension = EXTENSION.exec(plain)?.[0] ?? '';
    let stem = withoutLooseEnd(cut(plain.slice(0, plain.length - extension.length), STEM_BYTES)) || 'unnamed';
    if (WINDOWS_DEVICE.test(stem)) stem = `_${stem}`;

    const wanted = directory + stem + extension;
    let path = wanted;
    let number = this.taken.get(fold(wanted)) ?? 2;
    while (this.taken.has(fold(path))) path = `${directory}${stem} (${number++})${extension}`;
    this.taken.set(fold(path), 2).set(fold(wanted), number);
    return path;
  }
}
