import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import globals from 'globals';
import ts from 'typescript-eslint';

/** A folder may import from the layers below its own, and from nothing beside or above it. */
const LAYERS = [
  ['editor', 'cli'],
  ['testing'],
  ['engine', 'insight', 'inspect', 'project'],
  ['invalidate', 'compilers', 'store'],
  ['classfile', 'archive'],
  ['model'],
];
const PURE = ['model', 'classfile', 'invalidate', 'insight'];

function importsOf(folder, depth) {
  const barred = LAYERS.slice(0, depth + 1)
    .flat()
    .filter((other) => other !== folder);
  const patterns = [
    { regex: `^(\\.\\./)+(${[...barred, 'webview'].join('|')})(/|$)`, message: 'Imports point one way.' },
  ];
  if (folder !== 'editor') patterns.push({ regex: '^vscode$', message: 'Only extension/editor knows VS Code.' });
  if (PURE.includes(folder)) patterns.push({ regex: '^node:(?!crypto$)', message: 'This folder does no I/O.' });
  if (folder === 'model') patterns.push({ regex: '^[^.]', message: 'The model imports nothing.' });
  return { files: [`extension/${folder}/**/*.ts`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

export default ts.config(
  { ignores: ['dist', '.cache', '**/node_modules', '**/target', '**/.spelter'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['test/**/*.ts', 'scripts/**/*.ts'],
    extends: [ts.configs.recommended],
    languageOptions: { globals: globals.browser },
  },
  {
    files: ['extension/**/*.ts', 'webview/**/*.{ts,tsx}'],
    extends: [ts.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': [
        'error',
        { ignoreArrowShorthand: true, ignoreVoidReturningFunctions: true },
      ],
      '@typescript-eslint/switch-exhaustiveness-check': ['error', { considerDefaultExhaustiveForUnions: true }],
    },
  },
  LAYERS.flatMap((folders, depth) => folders.map((folder) => importsOf(folder, depth))),
  {
    files: ['webview/**/*.{ts,tsx}'],
    plugins: { 'react-hooks': reactHooks },
    rules: {
      'react-hooks/rules-of-hooks': 'error',
      'react-hooks/exhaustive-deps': 'error',
      '@typescript-eslint/no-restricted-imports': [
        'error',
        {
          patterns: [
            {
              regex: '/extension/(?!model/)',
              allowTypeImports: true,
              message: 'The webview shares only the model, and types, with the host.',
            },
          ],
        },
      ],
    },
  },
  // A report has no host, and answers its own questions.
  { files: ['webview/report/**'], rules: { '@typescript-eslint/no-restricted-imports': 'off' } },
);
