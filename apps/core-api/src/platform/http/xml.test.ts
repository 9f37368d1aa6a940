import fc from 'fast-check';
import { SaxesParser } from 'saxes';
import { expect, test } from 'vitest';
import { numberOf } from './exact-numbers.js';
import { toXml } from './xml.js';

/** The key and the text of the one element under the root. Throws unless the XML is well-formed. */
function read(xml: string) {
  const parser = new SaxesParser({ xmlns: true });
  const found = { key: '', text: '' };
  parser.on('opentag', ({ name, attributes }) =>
    Object.assign(found, { key: attributes.key?.value ?? name, text: '' }),
  );
  parser.on('text', (text) => (found.text += text));
  parser.write(xml).close();
  return found;
}

test('lists, nulls, odd keys and long numbers have one form each', () => {
  expect(
    toXml({ a: [1, null], 'tag:id': numberOf('9007199254740993'), b: undefined, c: { d: false } }).split(
      '\n',
    )[1],
  ).toBe(
    '<response><a><item>1</item><item nil="true"/></a><entry key="tag:id">9007199254740993</entry><c><d>false</d></c></response>',
  );
});

test('any key and any text are well-formed, and read back but for what XML cannot hold', () => {
  const held = [...'a1:-<>&"\' \t\r\né€😀', ']]>', 'xml'].map((text) => [text, text]);
  const lost = ['\0', '\x01', '\x1f', '\uffff', '\ud800'].map((text) => [text, '\ufffd']);
  const text = fc
    .array(fc.constantFrom(...held, ...lost))
    .map((units) => [0, 1].map((side) => units.map((unit) => unit[side]).join('')) as [string, string]);
  fc.assert(
    fc.property(text, text, (key, value) => {
      expect(read(toXml({ [key[0]]: value[0] }))).toEqual({ key: key[1], text: value[1] });
    }),
    { seed: 1, numRuns: 500 },
  );
});
