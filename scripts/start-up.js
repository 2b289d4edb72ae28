// Every run needs these packages, and finding and loading their many files takes longer than making an invoice.
// So Node's build holds them, with their licences. All other packages stay outside, and load on first use.
import { copyFileSync, existsSync, readdirSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { dirname, isAbsolute, join, resolve } from 'node:path';

const BUILT_IN = [
  '@handlebars/parser',
  'color-name',
  'commander',
  'fastest-levenshtein',
  'harfbuzzjs',
  'saxes',
  'xmlchars',
];

const CORE = resolve('scripts/core.js');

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
        ? { contents: `${readFileSync(path, 'utf8')}\nimport ${JSON.stringify(CORE)};`, loader: 'ts' }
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
    {
      name: 'start-up',
      setup(build) {
        // The argument parser loads this for a feature that is not used, and it brings the network modules along.
        build.onResolve({ filter: /^node:child_process$/ }, ({ path, importer }) =>
          importer.includes('commander') ? { path, namespace: 'unused' } : undefined,
        );
        build.onLoad({ filter: /./, namespace: 'unused' }, () => ({ contents: '' }));
        build.onResolve({ filter: /^[^./]/ }, ({ path, kind }) => {
          const inside = BUILT_IN.some((name) => path === name || path.startsWith(`${name}/`));
          return inside || kind === 'entry-point' || isAbsolute(path) ? undefined : { external: true };
        });
      },
    },
  ],
};

export function addFiles(outdir) {
  // HarfBuzz looks for its code beside the module that loads it.
  copyFileSync('node_modules/harfbuzzjs/dist/harfbuzz.wasm', join(outdir, 'chunks/harfbuzz.wasm'));
  const notices = BUILT_IN.map((name) => {
    const folder = join('node_modules', name);
    const { version, license, author } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    const text = file
      ? readFileSync(join(folder, file), 'utf8')
      : `${license} licence. ${author?.name ?? author ?? ''}`;
    return `${name} ${version}\n\n${text.trim()}\n`;
  });
  writeFileSync(join(outdir, 'THIRD-PARTY.txt'), notices.join('\n---\n\n'));
}
