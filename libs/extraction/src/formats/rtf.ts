import iconv from 'iconv-lite';
import type { Token } from 'rtf-stream-parser/dist/src/tokenize.js';
import type { TextCollector } from '../text-collector.js';

/** Groups that hold no text of the document. So does any that starts with `\*`, except for the `SHOWN`. */
const UNSHOWN = new Set(
  'colortbl stylesheet info pict objdata fldinst listtext pntext nonshppict shprslt sn sv xe tc'.split(' '),
);
const SHOWN = new Set(['annotation', 'footnote', 'shpinst']);
const BREAKS = /^(par|line|row|page|sect|column|footnote|annotation|shptxt|(head|foot)er[lrf]?|\r|\n)$/;
const GAPS = /^(tab|cell|nestcell|emspace|enspace|qmspace)$/;
const CHARACTERS = new Map(
  Object.entries({
    '\\': '\\',
    '{': '{',
    '}': '}',
    '~': '\u00a0',
    _: '-',
    emdash: '—',
    endash: '–',
    lquote: '‘',
    rquote: '’',
    ldblquote: '“',
    rdblquote: '”',
    bullet: '•',
  }),
);
/** By `\fcharset`. */
const CODE_PAGES: Record<number, number | undefined> = {
  128: 932,
  129: 949,
  134: 936,
  136: 950,
  161: 1253,
  162: 1254,
  163: 1258,
  177: 1255,
  178: 1256,
  186: 1257,
  204: 1251,
  222: 874,
  238: 1250,
};
const [GROUP_START, GROUP_END, TEXT] = [0, 1, 3];

interface Group {
  isSkipped: boolean;
  /** Hidden, or deleted in a revision. */
  isHidden: boolean;
  isFontTable: boolean;
  isAside: boolean;
  font?: number;
  /** The characters after a `\u`, for readers that know no Unicode. */
  fallbacks: number;
}

export async function readRtf(bytes: Buffer, collector: TextCollector): Promise<void> {
  const { Tokenize } = await import('rtf-stream-parser');
  const reader = new RtfReader(collector);
  const tokens = new Tokenize();
  tokens.on('data', (token: Token) => reader.take(token));
  await new Promise((resolve, reject) =>
    tokens
      .on('end', resolve)
      .on('error', reject)
      .end(bytes.subarray(bytes.indexOf('{'))),
  );
}

class RtfReader {
  private group: Group = {
    isSkipped: false,
    isHidden: false,
    isFontTable: false,
    isAside: false,
    fallbacks: 1,
  };
  private readonly outer: Group[] = [];
  private readonly fontPages = new Map<number | undefined, number | undefined>();
  private codePage = 1252;
  /** Gathered, since one character may take several escapes. */
  private bytes: Buffer[] = [];
  private toSkip = 0;
  private isStarred = false;

  constructor(private readonly collector: TextCollector) {}

  take({ type, word = '', param, data }: Token): void {
    const kind: number = type;
    if (data && (kind === TEXT || word === "'")) {
      this.bytes.push(data.subarray(this.toSkip));
      this.toSkip = Math.max(0, this.toSkip - data.length);
      return;
    }
    const page = `cp${this.fontPages.get(this.group.font) ?? this.codePage}`;
    if (this.bytes.length > 0)
      this.add(
        iconv.decode(Buffer.concat(this.bytes.splice(0)), iconv.encodingExists(page) ? page : 'cp1252'),
      );
    this.toSkip = 0;
    if (kind === GROUP_START) this.outer.push({ ...this.group });
    else if (kind === GROUP_END) {
      const ended = this.group;
      this.group = this.outer.pop() ?? ended;
      if (ended.isAside && !this.group.isAside) this.collector.separate('\n');
    } else this.obey(word, param);
  }

  private obey(word: string, value = 1): void {
    const { group } = this;
    if (UNSHOWN.has(word) || (this.isStarred && !SHOWN.has(word))) group.isSkipped = true;
    this.isStarred = word === '*';
    if (SHOWN.has(word)) group.isAside = true;
    if (word === 'fonttbl') group.isFontTable = true;
    else if (word === 'ansicpg') this.codePage = value;
    else if (word === 'f' || word === 'deff') group.font = value;
    else if (word === 'fcharset') this.fontPages.set(group.font, CODE_PAGES[value]);
    else if (word === 'uc') group.fallbacks = value;
    else if (word === 'v' || word === 'deleted') group.isHidden = value !== 0;
    else if (word === 'plain') group.isHidden = false;
    else if (word === 'u') {
      this.add(String.fromCharCode(value));
      this.toSkip = group.fallbacks;
    } else if (group.isSkipped) return;
    else if (BREAKS.test(word)) this.collector.separate('\n');
    else if (GAPS.test(word)) this.collector.separate('\t');
    else this.add(CHARACTERS.get(word) ?? '');
  }

  private add(text: string): void {
    const { isSkipped, isHidden, isFontTable } = this.group;
    if (!isSkipped && !isHidden && !isFontTable) this.collector.add(text);
  }
}
