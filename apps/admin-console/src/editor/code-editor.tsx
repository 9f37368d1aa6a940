import { Center } from '@mantine/core';
import { lazy, Suspense, type ReactNode } from 'react';
import { Loading } from '../ui/states.js';

export interface CodeEditorProps {
  /** For screen readers. */
  label: string;
  value: string;
  onChange?: (value: string) => void;
  /** JavaScript is checked and completed against the scope's script declarations. */
  language?: 'javascript' | 'plaintext';
  readOnly?: boolean;
  /** An error from the server, underlined until the next edit. */
  problem?: { line?: number; message: string } | null;
  /** Each new object selects that line and moves the focus there. */
  reveal?: { line: number };
  /** By default, that of its parent. */
  height?: number | string;
}

export interface CodeDiffProps {
  before: string;
  after: string;
  height?: number | string;
}

const Editor = lazy(async () => ({ default: (await import('./monaco-editors.js')).MonacoEditor }));
const Diff = lazy(async () => ({ default: (await import('./monaco-editors.js')).MonacoDiff }));

function OnDemand({
  height = '100%',
  children,
}: {
  height?: number | string;
  children: ReactNode;
}): ReactNode {
  return (
    <Suspense
      fallback={
        <Center h={height}>
          <Loading />
        </Center>
      }
    >
      {children}
    </Suspense>
  );
}

export function CodeEditor(props: CodeEditorProps): ReactNode {
  return (
    <OnDemand height={props.height}>
      <Editor {...props} />
    </OnDemand>
  );
}

export function CodeDiff(props: CodeDiffProps): ReactNode {
  return (
    <OnDemand height={props.height}>
      <Diff {...props} />
    </OnDemand>
  );
}
