/** Reads a file as its author's editor shows it: UTF-16, UTF-8, or else Windows-1252. */
export async function readText(file: Blob, { cutShort = false } = {}): Promise<string> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const [first, second] = bytes;
  // Unmarked UTF-16 shows as a zero beside its first Latin letter.
  if ((first === 0xff && second === 0xfe) || second === 0) return new TextDecoder('utf-16le').decode(bytes);
  if ((first === 0xfe && second === 0xff) || first === 0) return new TextDecoder('utf-16be').decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes, { stream: cutShort });
  } catch {
    return new TextDecoder('windows-1252').decode(bytes);
  }
}
