import { defineConfig } from 'vitest/config';

const project = (name, include, exclude = []) => ({ test: { name, include, exclude, testTimeout: 120_000 } });

export default defineConfig({
  test: {
    projects: [
      project('unit', ['test/**/*.test.{ts,tsx}'], ['test/{corpus,services,browser,fuzz}/**']),
      project('browser', ['test/browser/**/*.test.ts']),
      project('corpus', ['test/corpus/**/*.test.ts']),
      project('fuzz', ['test/fuzz/**/*.test.ts']),
      project('services', ['test/services/**/*.test.ts']),
    ],
  },
});
