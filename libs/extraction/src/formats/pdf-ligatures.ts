// Arabic draws lam and alef, among others, as one glyph. PDF.js turns a line round letter by letter,
// which swaps the letters inside such a glyph. Only the list of glyphs tells where they were.
import type { Piece } from './pdf-layout.js';

const ARABIC_LETTER = /[\u0621-\u064a\u066e-\u06d3]/g;
const lettersOf = (text: string): string[] => text.match(ARABIC_LETTER) ?? [];

export function holdsArabic(pieces: readonly Piece[]): boolean {
  return pieces.some(({ str }) => str.search(ARABIC_LETTER) >= 0);
}

/** `glyphs` holds the text of each glyph, in the order of drawing. A piece that does not match them stays as it is. */
export function mendLigatures(pieces: readonly Piece[], glyphs: readonly string[]): Piece[] {
  const drawn = glyphs.flatMap(lettersOf);
  const mended = glyphs.flatMap((glyph) => lettersOf(glyph).reverse());
  let at = 0;
  return pieces.map((piece) => {
    const letters = lettersOf(piece.str).reverse();
    const from = at;
    at += letters.length;
    if (letters.some((letter, index) => letter !== drawn[from + index])) return piece;
    let next = at;
    return { ...piece, str: piece.str.replace(ARABIC_LETTER, (letter) => mended[--next] ?? letter) };
  });
}
