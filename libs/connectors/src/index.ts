export * from './definition.js';
export * from './limits.js';
export * from './secrets.js';
