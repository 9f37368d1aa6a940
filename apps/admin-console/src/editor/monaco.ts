import 'monaco-editor/features/register.all.js';
import 'monaco-editor/languages/definitions/javascript/register.js';
import { editor, KeyCode, KeyMod } from 'monaco-editor/editor/editor.api.js';
import EditorWorker from 'monaco-editor/editor/editor.worker.js?worker';
import {
  javascriptDefaults,
  ModuleKind,
  ScriptTarget,
} from 'monaco-editor/languages/features/typescript/register.js';
import TypeScriptWorker from 'monaco-editor/languages/features/typescript/ts.worker.js?worker';

const EVERY_FILE_IS_A_MODULE = 3;
const RETURN_OUTSIDE_A_FUNCTION = 1108;
/** Scripts import the scope's libraries, which the editor does not hold. The server checks those imports. */
const UNKNOWN_MODULE = [2307, 2792];

self.MonacoEnvironment = {
  getWorker: (_id, label) => (label === 'javascript' ? new TypeScriptWorker() : new EditorWorker()),
};

// As in the sandbox: a script may redeclare a global, and use `await` and `return` at its top level.
javascriptDefaults.setCompilerOptions({
  allowJs: true,
  checkJs: true,
  allowNonTsExtensions: true,
  strict: false,
  target: ScriptTarget.ESNext,
  module: ModuleKind.ESNext,
  moduleDetection: EVERY_FILE_IS_A_MODULE,
  lib: ['lib.es2022.d.ts'],
});
javascriptDefaults.setDiagnosticsOptions({
  noSemanticValidation: false,
  noSuggestionDiagnostics: true,
  diagnosticCodesToIgnore: [RETURN_OUTSIDE_A_FUNCTION, ...UNKNOWN_MODULE],
});

// Left to the page, where it tries the script.
editor.addKeybindingRule({ keybinding: KeyMod.CtrlCmd | KeyCode.Enter, command: null });

editor.defineTheme('sepal-light', {
  base: 'vs',
  inherit: true,
  rules: [{ token: 'number', foreground: '0b7a50' }],
  colors: { 'editor.background': '#ffffff', 'editorLineNumber.foreground': '#6b7572' },
});
editor.defineTheme('sepal-dark', {
  base: 'vs-dark',
  inherit: true,
  rules: [{ token: 'comment', foreground: '7fae6b' }],
  colors: { 'editor.background': '#191d1c', 'editorLineNumber.foreground': '#8f9895' },
});

export const EDITOR_OPTIONS = {
  automaticLayout: true,
  fixedOverflowWidgets: true,
  fontFamily: 'Menlo, Consolas, "Liberation Mono", monospace',
  fontSize: 13,
  lineNumbersMinChars: 3,
  minimap: { enabled: false },
  overviewRulerBorder: false,
  padding: { top: 10, bottom: 10 },
  scrollBeyondLastLine: false,
  scrollbar: { alwaysConsumeMouseWheel: false, verticalScrollbarSize: 10, horizontalScrollbarSize: 10 },
  stickyScroll: { enabled: false },
  // Both keep requests in flight, whose cancellation Monaco reports as an error when the editor closes.
  occurrencesHighlight: 'off',
  lightbulb: { enabled: editor.ShowLightbulbIconMode.Off },
  wordWrap: 'on',
  wrappingIndent: 'indent',
} satisfies editor.IEditorOptions;

export function setDeclarations(content: string): void {
  javascriptDefaults.addExtraLib(content, 'file:///sepal.d.ts');
}
