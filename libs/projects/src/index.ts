export * from './layout.js';
export * from './project.js';
export { readProject, SCOPE_ITEM } from './read/read-project.js';
export { TEST_CALL, TEST_DECLARATIONS, TEST_KIT, testScript, type TestRequests } from './test-kit.js';
export { writeProject, type WrittenProject } from './write-project.js';
export * from './packed-files.js';
export * from './project-folder.js';
export * from './test-results.js';
