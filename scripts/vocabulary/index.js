import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { format, resolveConfig } from 'prettier';
import { referenceOf } from './reference.js';
import { schemaOf } from './schema.js';

const inProject = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

async function loadVocabulary() {
  const { outputFiles } = await build({
    stdin: {
      contents: ['index', 'styles', 'page-elements'].map((name) => `export * from './${name}.ts';`).join(''),
      resolveDir: inProject('src/model/vocabulary'),
    },
    bundle: true,
    format: 'esm',
    write: false,
  });
  return import(`data:text/javascript;base64,${Buffer.from(outputFiles[0].contents).toString('base64')}`);
}

/** The text that each generated file should have, by its path. */
export async function generatedFiles() {
  const vocabulary = await loadVocabulary();
  const reference = inProject('docs/reference.md');
  return {
    [inProject('schema/fanfold.xsd')]: schemaOf(vocabulary, { open: false }),
    [inProject('schema/fanfold-open.xsd')]: schemaOf(vocabulary, { open: true }),
    [reference]: await format(referenceOf(vocabulary), {
      ...(await resolveConfig(reference)),
      parser: 'markdown',
    }),
  };
}
