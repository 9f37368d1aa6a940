import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import reactHooks from 'eslint-plugin-react-hooks';
import globals from 'globals';
import tseslint from 'typescript-eslint';
import { importsGoDown, SERVER_SOURCE } from './scripts/layers.mjs';

const SOURCE = ['apps/*/src/**/*.{ts,tsx}', 'libs/*/src/**/*.ts', 'bench/*.ts'];
const TESTS = ['**/*.test.ts'];

/** What the sandbox puts in a handler script's scope. */
const SCRIPT_GLOBALS = `context component request response logger util RuleUtil ComponentHelper TagHelper
  Document Folder Task VirtualFolder DocumentFile Id Ids Tag Tags Status Category ComponentData
  ComponentReference Attachment Answer ReasonedAnswer User Group Fact Action ObjectType SearchRequest
  Criterion Criteria AndClause OrClause Operators Types OrderClause FlowerFields SearchContexts
  FieldAggregation ResultField Lists Sets Maps Float Integer IdentifiableString InternalFeatures
  FunctionalErrorCode TechnicalErrorCode ComponentBuilder TagBuilder ExceptionBuilder CriterionBuilder
  FilterClauseBuilder SearchRequestBuilder SearchBuilder ReferenceBuilder FactBuilder
  api event test expect asUser runQueued`.split(/\s+/);

const unusedVariables = { argsIgnorePattern: '^_', ignoreRestSiblings: true };

const restrictImports = (...patterns) => ({ 'no-restricted-imports': ['error', { patterns }] });
const NO_APPS = {
  regex: '^@nestjs/|^#core-api/|(^|/)apps/',
  message: 'A lib knows nothing of Nest or of the apps.',
};
const NO_LIB_BY_PATH = {
  regex: '^(\\.\\./)+(libs/)?[^./]+/src/',
  message: 'Import a lib by its name, such as #domain.',
};

export default defineConfig(
  globalIgnores(['dist', 'coverage', '.sepal']),
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { 'no-unused-vars': ['error', unusedVariables] } },
  {
    files: ['**/*.{ts,tsx}'],
    extends: [tseslint.configs.recommended],
    rules: {
      '@typescript-eslint/no-explicit-any': 'off',
      '@typescript-eslint/no-unused-vars': ['error', unusedVariables],
    },
  },
  {
    files: SOURCE,
    ignores: TESTS,
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      '@typescript-eslint/no-extraneous-class': ['error', { allowWithDecorator: true }],
      '@typescript-eslint/no-misused-spread': 'off',
      '@typescript-eslint/no-unnecessary-condition': ['error', { allowConstantLoopConditions: true }],
      // Nest, Express and winston declare as classes what they expect to be given as plain objects.
      '@typescript-eslint/no-unsafe-class-instance-assignment': 'off',
      '@typescript-eslint/no-unused-vars': ['error', unusedVariables],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
    },
  },
  {
    files: ['apps/admin-console/src/**/*.{ts,tsx}'],
    extends: [reactHooks.configs.flat.recommended],
    languageOptions: { globals: globals.browser },
  },
  {
    files: ['examples/**/*.js'],
    languageOptions: {
      sourceType: 'script',
      parserOptions: { ecmaFeatures: { globalReturn: true } },
      globals: Object.fromEntries(SCRIPT_GLOBALS.map((name) => [name, 'writable'])),
    },
    rules: { 'no-redeclare': ['error', { builtinGlobals: false }] },
  },
  { files: ['apps/**'], ignores: TESTS, rules: restrictImports(NO_LIB_BY_PATH) },
  {
    files: [`${SERVER_SOURCE}/**`],
    plugins: { sepal: { rules: { 'imports-go-down': importsGoDown } } },
    rules: { 'sepal/imports-go-down': 'error' },
    ignores: TESTS,
  },
  {
    files: ['libs/*/src/**'],
    ignores: TESTS,
    rules: restrictImports(NO_APPS, NO_LIB_BY_PATH, {
      regex: '^#(?!(domain|runtime|sheets/cell-formats)$)',
      message: 'A lib imports no other libs than #domain and #runtime, and the formats of cells.',
    }),
  },
  {
    files: ['libs/domain/src/**'],
    ignores: TESTS,
    rules: restrictImports(NO_APPS, NO_LIB_BY_PATH, { regex: '^#', message: 'The domain imports no lib.' }),
  },
);
