// The settings of Node's build, which keep its start short.
import { copyFileSync, existsSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { compileCore, coreAsScript } from './compiled-core.js';
import { buildingIn, BULKY } from './packages.js';

/** Every run needs these, and finding and loading their many files takes longer than making an invoice. */
const ALWAYS_NEEDED = [
  '@handlebars/parser',
  'color-name',
  'commander',
  'fastest-levenshtein',
  'harfbuzzjs',
  'saxes',
];

const CORES = [
  ['', 'scripts/core.js'],
  [resolve('src/cli'), 'scripts/cli-core.js'],
];
const coresFor = (path) =>
  CORES.flatMap(([folder, core]) =>
    path.startsWith(folder) ? `import ${JSON.stringify(resolve(core))};` : [],
  ).join('');

/**
 * The bundler makes a chunk for each set of entries that share a module, and each chunk takes a millisecond to
 * load. When every entry, lazy ones too, imports the core, the core stays in one piece.
 */
const oneCore = {
  name: 'one-core',
  setup(build) {
    const sources = ['src', 'reconciler'].flatMap((folder) =>
      readdirSync(folder, { recursive: true })
        .filter((name) => /\.tsx?$/.test(name))
        .map((name) => join(folder, name)),
    );
    const lazy = sources.flatMap((file) =>
      Array.from(readFileSync(file, 'utf8').matchAll(/(?<!typeof )import\('(\.[^']+)\.js'\)/g), ([, path]) =>
        join(dirname(file), `${path}.ts`),
      ),
    );
    const entries = new Set(
      [...lazy, ...Object.values(build.initialOptions.entryPoints)]
        .filter(existsSync)
        .map((path) => realpathSync(path)),
    );
    build.onLoad({ filter: /\.ts$/ }, ({ path }) =>
      entries.has(path)
        ? { contents: `${readFileSync(path, 'utf8')}\n${coresFor(path)}`, loader: 'ts' }
        : undefined,
    );
  },
};

export const settings = {
  // V8 checks a literal with \p{…} while it parses, which is slow. This makes it wait until first use.
  supported: { 'regexp-unicode-property-escapes': false },
  minifyWhitespace: true,
  lineLimit: 200,
  // The packages written as CommonJS ask for Node's own modules this way.
  banner: { js: 'const require = (name) => process.getBuiltinModule(name);' },
  plugins: [
    oneCore,
    coreAsScript,
    {
      name: 'start-up',
      setup(build) {
        // The argument parser loads this for a feature that is not used, and it brings the network modules along.
        build.onResolve({ filter: /^node:child_process$/ }, ({ path, importer }) =>
          importer.includes('commander') ? { path, namespace: 'unused' } : undefined,
        );
        build.onLoad({ filter: /./, namespace: 'unused' }, () => ({ contents: '' }));
      },
    },
    buildingIn([...ALWAYS_NEEDED, ...BULKY]),
  ],
};

export function addFiles(outdir) {
  // These look for their code beside the module that loads it.
  for (const file of ['harfbuzzjs/dist/harfbuzz.wasm', '@hyzyla/pdfium/dist/pdfium.wasm'])
    copyFileSync(join('node_modules', file), join(outdir, 'chunks', basename(file)));
  compileCore(outdir);
}
