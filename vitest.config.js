import { defineConfig } from 'vitest/config';

const project = (name, include, settings) => ({ test: { name, include, testTimeout: 120_000, ...settings } });

export default defineConfig({
  test: {
    projects: [
      project('unit', ['test/**/*.test.{ts,tsx}'], {
        exclude: ['test/{integration,corpus,services,browser,fuzz}/**'],
        // The files share a process, since loading the library takes longer than most of them do.
        isolate: false,
        setupFiles: ['test/support/setup.ts'],
        // No installed fonts, so that the results are the same on every machine.
        env: { FANFOLD_FONT_PATH: '' },
      }),
      project('integration', ['test/integration/**/*.test.{ts,tsx}']),
      project('browser', ['test/browser/**/*.test.ts']),
      project('corpus', ['test/corpus/**/*.test.ts']),
      project('fuzz', ['test/fuzz/**/*.test.ts']),
      project('services', ['test/services/**/*.test.ts']),
    ],
  },
});
