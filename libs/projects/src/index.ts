export * from './layout.js';
export * from './project.js';
export { readProject, SCOPE_ITEM } from './read/read-project.js';
