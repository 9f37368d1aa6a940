import { useComputedColorScheme } from '@mantine/core';
import { editor, MarkerSeverity } from 'monaco-editor/editor/editor.api.js';
import { useEffect, useEffectEvent, useRef, type ReactNode } from 'react';
import { flushSync } from 'react-dom';
import { useGet } from '../api/queries.js';
import type { CodeDiffProps, CodeEditorProps } from './code-editor.js';
import { EDITOR_OPTIONS, setDeclarations } from './monaco.js';

function useEditorTheme(): void {
  const scheme = useComputedColorScheme('light', { getInitialValueInEffect: false });
  useEffect(() => editor.setTheme(`sepal-${scheme}`), [scheme]);
}

export function MonacoEditor(props: CodeEditorProps): ReactNode {
  const {
    label,
    value,
    onChange,
    language = 'javascript',
    readOnly,
    problem,
    reveal,
    height = '100%',
  } = props;
  const host = useRef<HTMLDivElement>(null);
  const instance = useRef<editor.IStandaloneCodeEditor>(null);
  const takingValue = useRef(false);
  const initialValue = useEffectEvent(() => value);
  const changed = useEffectEvent((text: string) => {
    // React would render the editor's own events late, and a Ctrl+S in between would save the text before them.
    if (!takingValue.current) flushSync(() => onChange?.(text));
  });
  const declarations = useGet<string>('/handlers/types.d.ts', { enabled: language === 'javascript' }).data;
  useEditorTheme();

  useEffect(() => {
    if (declarations) setDeclarations(declarations);
  }, [declarations]);

  useEffect(() => {
    const model = editor.createModel(initialValue(), language);
    model.updateOptions({ tabSize: 2 });
    const created = editor.create(host.current as HTMLElement, {
      ...EDITOR_OPTIONS,
      model,
      readOnly,
      ariaLabel: label,
    });
    created.onDidChangeModelContent(() => {
      editor.setModelMarkers(model, 'server', []);
      changed(model.getValue());
    });
    instance.current = created;
    return () => {
      created.dispose();
      model.dispose();
    };
  }, [language, label, readOnly]);

  useEffect(() => {
    const model = instance.current?.getModel();
    if (!model || model.getValue() === value) return;
    // As an edit, so that it can be undone.
    model.pushStackElement();
    takingValue.current = true;
    model.pushEditOperations([], [{ range: model.getFullModelRange(), text: value }], () => null);
    takingValue.current = false;
    instance.current?.setPosition({ lineNumber: 1, column: 1 });
  }, [value]);

  const { line, message } = problem ?? {};
  useEffect(() => {
    const model = instance.current?.getModel();
    if (!model) return;
    const markers =
      line && message && line <= model.getLineCount()
        ? [
            {
              message,
              severity: MarkerSeverity.Error,
              startLineNumber: line,
              endLineNumber: line,
              startColumn: model.getLineFirstNonWhitespaceColumn(line),
              endColumn: model.getLineMaxColumn(line),
            },
          ]
        : [];
    editor.setModelMarkers(model, 'server', markers);
  }, [line, message]);

  useEffect(() => {
    const code = instance.current;
    if (!reveal || !code) return;
    code.setSelection({
      startLineNumber: reveal.line,
      endLineNumber: reveal.line,
      startColumn: 1,
      endColumn: Number.MAX_SAFE_INTEGER,
    });
    code.revealLineInCenter(reveal.line);
    code.focus();
  }, [reveal]);

  return <div ref={host} style={{ height, minHeight: 0 }} />;
}

export function MonacoDiff({ before, after, height = '100%' }: CodeDiffProps): ReactNode {
  const host = useRef<HTMLDivElement>(null);
  useEditorTheme();
  useEffect(() => {
    const models = {
      original: editor.createModel(before, 'javascript'),
      modified: editor.createModel(after, 'javascript'),
    };
    const diff = editor.createDiffEditor(host.current as HTMLElement, {
      ...EDITOR_OPTIONS,
      readOnly: true,
      wordWrap: 'off',
      renderOverviewRuler: false,
      renderGutterMenu: false,
      renderSideBySideInlineBreakpoint: 700,
      originalAriaLabel: 'Before',
      modifiedAriaLabel: 'After',
    });
    const view = diff.createViewModel(models);
    diff.setModel(view);
    return () => {
      diff.dispose();
      view.dispose();
      models.original.dispose();
      models.modified.dispose();
    };
  }, [before, after]);
  return <div ref={host} style={{ height, minHeight: 0 }} />;
}
