import fc from 'fast-check';
import { expect, test } from 'vitest';
import { draftOf, withCommit, withStored } from './draft.js';

test('no edit is lost, however late its commits come back', () => {
  const step = fc.oneof(
    fc.record({ type: fc.constantFrom('', 'a', 'b', 'c') }),
    fc.constant({ commit: true }),
    fc.record({ render: fc.integer({ min: 1, max: 3 }) }),
  );
  fc.assert(
    fc.property(fc.array(step, { maxLength: 30, size: 'max' }), (steps) => {
      let draft = draftOf('');
      let typed = '';
      const underWay: string[] = [];
      for (const next of steps) {
        if ('type' in next) draft = { ...draft, text: (typed = next.type) };
        else if ('commit' in next) {
          draft = withCommit(draft, typed);
          underWay.push(typed);
        } else {
          const stored = underWay.splice(0, next.render).at(-1) ?? draft.stored;
          if (stored !== draft.stored) draft = withStored(draft, stored);
        }
        expect(draft.text).toBe(typed);
      }
    }),
    { seed: 1, numRuns: 500 },
  );
});

test('a value from elsewhere replaces the text, even one that the draft once had', () => {
  const settled = ['a', 'b'].reduce(
    (draft, text) => withStored(withCommit({ ...draft, text }, text), text),
    draftOf(''),
  );
  expect(withStored(settled, 'a').text).toBe('a');
});
