import { SaxesParser } from 'saxes';
import { decodeText, invalid, isRecord, messageOf, quote, SepalError, suggestion } from '#domain';
import { SEARCH_LIMITS } from './limits.js';
import { parseSearchRequest } from './parse-request.js';
import type { SearchRequest } from './request.js';

interface XmlElement {
  /** Without its prefix. */
  name: string;
  line: number;
  /** Its `xsi:type`. */
  type?: string;
  text: string;
  children: XmlElement[];
}

const DECLARED_ENCODING = /^<\?xml[^>]*\sencoding\s*=\s*["']([\w.-]+)["']/;
const CLAUSES = ['filterClauses', 'clauses'];
/** What FlowerDocs writes in every filter, though it filters nothing. */
const IGNORED = ['selectClause', 'orderClauses', 'start', 'max', 'aggregation', 'context'];

/** Reads a handler's filter file: a search request as XML or JSON, of which only the filter counts. */
export function parseFilterFile(bytes: Buffer): SearchRequest {
  if (bytes.length > SEARCH_LIMITS.filterFileBytes) {
    throw unreadable(`it is over the limit of ${SEARCH_LIMITS.filterFileBytes} bytes. Shorten it`);
  }
  const text = decodeText(bytes, DECLARED_ENCODING.exec(bytes.toString('latin1', 0, 200))?.[1]);
  const first = text.trimStart()[0];
  if (first === '<') return parseSearchRequest(requestOf(parseXml(text)));
  if (first === '{') return parseSearchRequest(parseJson(text));
  throw unreadable(
    `it ${first ? `starts with ${quote(first)}` : 'is empty'}. Give a search request as XML or JSON`,
  );
}

function unreadable(reason: string, line?: number): SepalError {
  const where = line === undefined ? '' : ` at line ${line}`;
  return invalid('F00031', `The filter file cannot be read${where}: ${reason.replace(/\.$/, '')}.`, {
    field: 'request',
    line,
  });
}

function parseJson(text: string): unknown {
  try {
    const request: unknown = JSON.parse(text);
    return isRecord(request)
      ? Object.fromEntries(Object.entries(request).filter(([key]) => !IGNORED.includes(key)))
      : request;
  } catch (error) {
    const position = /at position (\d+)/.exec(messageOf(error))?.[1];
    const line = position === undefined ? undefined : text.slice(0, Number(position)).split('\n').length;
    throw unreadable(`it is not JSON (${quote(messageOf(error))})`, line);
  }
}

function parseXml(text: string): XmlElement {
  // XML allows nothing before its declaration, but editors leave blank lines there.
  const xml = text.trimStart();
  const skipped = text.slice(0, text.length - xml.length).split('\n').length - 1;
  const parser = new SaxesParser();
  const line = (): number => parser.line + skipped;
  const top: XmlElement = { name: '', line: 0, text: '', children: [] };
  const open = [top];
  const addText = (more: string): void => {
    (open.at(-1) ?? top).text += more;
  };

  parser.on('error', (error) => {
    throw unreadable(
      error.message
        .replace(/^\d+:\d+: /, '')
        .slice(0, 200)
        .toWellFormed(),
      line(),
    );
  });
  parser.on('doctype', () => {
    throw unreadable('a DOCTYPE is not allowed. Remove it', line());
  });
  parser.on('opentag', ({ name, attributes }) => {
    if (open.length > SEARCH_LIMITS.clauseDepth + 3) {
      throw unreadable(`it is over the limit of ${SEARCH_LIMITS.clauseDepth} levels of clauses`, line());
    }
    const type = Object.entries(attributes).find(
      ([key]) => !key.startsWith('xmlns:') && localName(key) === 'type',
    )?.[1];
    const element: XmlElement = { name: localName(name), line: line(), type, text: '', children: [] };
    open.at(-1)?.children.push(element);
    open.push(element);
  });
  parser.on('closetag', () => open.pop());
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.write(xml).close();
  return top.children[0] ?? top;
}

function localName(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}

/** Refuses the children that are not known: a misspelt one would widen the filter. */
function childrenOf(element: XmlElement, known: string[]): (...names: string[]) => XmlElement[] {
  const unknown = element.children.find(({ name }) => !known.includes(name));
  if (unknown) {
    const reason = `${quote(unknown.name)} is not known inside ${quote(element.name)}.${suggestion(unknown.name, known)}`;
    throw unreadable(reason, unknown.line);
  }
  return (...names) => element.children.filter(({ name }) => names.includes(name));
}

function requestOf(root: XmlElement): object {
  if (!/request$/i.test(root.name)) {
    throw unreadable(`its root is ${quote(root.name)}. Give a SearchRequest`, root.line);
  }
  return { filterClauses: childrenOf(root, ['filterClauses', ...IGNORED])('filterClauses').map(clauseOf) };
}

function clauseOf(element: XmlElement): object {
  const named = childrenOf(element, ['criteria', ...CLAUSES]);
  return {
    type: element.type,
    criteria: named('criteria').map(criterionOf),
    clauses: named(...CLAUSES).map(clauseOf),
  };
}

function criterionOf(element: XmlElement): object {
  const named = childrenOf(element, ['name', 'operator', 'type', 'values']);
  const word = (name: string): string | undefined => named(name)[0]?.text.trim() || undefined;
  const criterion = {
    name: word('name'),
    operator: word('operator'),
    type: word('type'),
    values: named('values').map(valueOf),
  };
  try {
    parseSearchRequest({ filterClauses: [{ criteria: [criterion] }] });
  } catch (error) {
    if (!(error instanceof SepalError)) throw error;
    const reason = unreadable(
      error.reason.replace('request.filterClauses[0].criteria[0].', ''),
      element.line,
    );
    throw invalid(error.code, reason.reason, reason.details);
  }
  return criterion;
}

/** Space around a value is kept, unless it is the indentation of a value on its own line. */
function valueOf(element: XmlElement): string {
  childrenOf(element, []);
  return element.text.includes('\n') ? element.text.trim() : element.text;
}
