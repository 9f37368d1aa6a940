import { compile } from 'html-to-text';

const BLOCKS = 'title h1 h2 h3 h4 h5 h6 hr blockquote ul ol li dt dd td th caption figcaption option summary';

/** Words only: no link targets, bullets or capitals that the page did not have. */
export const htmlToText = compile({
  wordwrap: false,
  baseElements: { selectors: [] },
  limits: { maxInputLength: undefined },
  selectors: [
    { selector: 'a', format: 'inline' },
    { selector: 'img', format: 'skip' },
    { selector: 'template', format: 'skip' },
    ...BLOCKS.split(' ').map((selector) => ({
      selector,
      format: 'block',
      options: { leadingLineBreaks: 1, trailingLineBreaks: 1 },
    })),
  ],
});
