import { stringify } from 'yaml';
import type { ProjectFiles } from '#projects';

const NOTE_CLASS = `label: Note
tags:
  Subject: { type: string, mandatory: true }
  Priority: { type: int, default: 3 }
`;

const CHECK_NOTE = `# The script is the file of the same name, check-note.js.
phase: before
action: [create, update]
filter: { class: Note }
`;

const CHECK_NOTE_SCRIPT = `const priority = Number(RuleUtil.getTagValue(component, 'Priority'));
if (priority < 1 || priority > 5) {
  throw ExceptionBuilder.createFunctionalException(FunctionalErrorCode.F00039, 'A priority goes from 1 to 5.');
}
`;

const NOTE_TEST = `function note() {
  const created = ComponentBuilder.document().classId('Note').name('Minutes').build();
  RuleUtil.setTagValue(created, 'Subject', 'Budget');
  return created;
}

test('a note has a middling priority unless it says otherwise', () => {
  expect(RuleUtil.getTagValue(util.create(note()), 'Priority')).toBe('3');
});

test('a priority out of range is refused', () => {
  const urgent = note();
  RuleUtil.setTagValue(urgent, 'Priority', 9);
  expect(() => util.create(urgent)).toBeVetoed('from 1 to 5');
});
`;

const TSCONFIG = {
  compilerOptions: {
    target: 'ES2023',
    lib: ['ES2023'],
    module: 'preserve',
    moduleDetection: 'force',
    paths: { '*': ['./scripts/*'] },
    types: [],
    allowJs: true,
    noEmit: true,
  },
};

/** A new project: one class, one handler and their test, with what an editor needs to complete scripts. */
export function scaffold(name: string, declarations: { scripts: string; tests: string }): ProjectFiles {
  const texts = {
    'settings.yaml': stringify({ name }),
    'model/Note.cls.yaml': NOTE_CLASS,
    'model/check-note.hdl.yaml': CHECK_NOTE,
    'model/check-note.js': CHECK_NOTE_SCRIPT,
    'scripts/.gitkeep': '',
    'assets/.gitkeep': '',
    'tests/note.test.js': NOTE_TEST,
    'types/scripts.d.ts': declarations.scripts,
    'types/tests.d.ts': declarations.tests,
    'tsconfig.json': `${JSON.stringify(TSCONFIG, null, 2)}\n`,
  };
  return new Map(Object.entries(texts).map(([path, text]) => [path, Buffer.from(text)]));
}
