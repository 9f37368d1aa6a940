export * from './options.js';
export * from './read-sheet.js';
export * from './sheet-text.js';
