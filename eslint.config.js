import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

// The import directions of docs/architecture.md.
const mayImport = {
  model: [],
  platform: ['model'],
  template: ['model'],
  'rich-text': ['model', 'template'],
  'e-invoice': ['model'],
  sheet: ['model', 'platform', 'layout'],
  data: ['model', 'platform'],
  merge: ['model', 'template', 'rich-text', 'e-invoice', 'data'],
  text: ['model', 'platform'],
  existing: ['model', 'platform'],
  graphics: ['model', 'platform', 'existing'],
  signing: ['model', 'platform', 'pdf'],
  layout: ['model', 'text', 'graphics', 'existing'],
  pdf: ['model', 'platform', 'text', 'graphics'],
  render: [
    'model',
    'platform',
    'template',
    'data',
    'merge',
    'text',
    'graphics',
    'layout',
    'pdf',
    'e-invoice',
    'sheet',
    'existing',
    'signing',
  ],
};
mayImport.load = [...mayImport.render, 'render', 'reconciler'];
mayImport.batch = [...mayImport.render, 'render', 'load'];
mayImport.toolbox = [...mayImport.batch, 'batch'];
mayImport.check = [...mayImport.render, 'render', 'load'];
mayImport.preview = [...mayImport.check, 'check'];
const folders = [...Object.keys(mayImport), 'cli', 'reconciler'];

const directions = Object.entries(mayImport).map(([folder, allowed]) => {
  const forbidden = folders.filter((other) => other !== folder && !allowed.includes(other));
  const pattern = {
    regex: `^(\\.\\./)+(${forbidden.join('|')})/`,
    message: `src/${folder} may import only: ${allowed.join(', ') || 'nothing'}.`,
  };
  return {
    files: [`src/${folder}/**`],
    rules: { 'no-restricted-imports': ['error', { patterns: [pattern] }] },
  };
});

export default typescript.config(
  { ignores: ['dist', 'out', '**/*.generated.ts', '**/node_modules'] },
  js.configs.recommended,
  typescript.configs.strict,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: ['error', 'always', { null: 'ignore' }],
      // Indexing in a loop that checks its own bounds.
      '@typescript-eslint/no-non-null-assertion': 'off',
    },
  },
  {
    files: ['src/**', 'reconciler/**'],
    rules: { '@typescript-eslint/explicit-module-boundary-types': 'error' },
  },
  directions,
  {
    files: ['reconciler/**'],
    rules: {
      'no-restricted-imports': [
        'error',
        {
          patterns: [
            {
              regex: '/src/(?!(model|platform|template|data|merge|render)/)',
              message: 'reconciler may import only: model, platform, template, data, merge, render.',
            },
          ],
        },
      ],
    },
  },
);
