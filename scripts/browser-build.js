// The settings of the browser's build: plain ES modules that need no Node built-in, asset loader or plugin.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join, resolve } from 'node:path';
import { deflateSync } from 'node:zlib';
import { buildingIn, BULKY } from './packages.js';

const require = createRequire(import.meta.url);
const PLATFORM = resolve('src/platform');
const ASSETS = join(PLATFORM, 'browser/assets.ts');
const FONTS = '@expo-google-fonts/source-sans-3';
const [SHAPER, SUBSETTER] = ['harfbuzzjs/dist/harfbuzz.wasm', 'harfbuzzjs/dist/harfbuzz-subset.wasm'];
/** These are built in: HarfBuzz because its loader is changed, and the others because only browsers use them. */
const BUILT_IN = ['harfbuzzjs', 'pako', '@noble/hashes', '@noble/ciphers'];
const BY_NAME = 'import(/* @vite-ignore */';

const folderOf = (name) => resolve('node_modules', name);
const resolves = (specifier) => {
  try {
    return existsSync(new URL(import.meta.resolve(specifier)));
  } catch {
    return false;
  }
};

function packedTables() {
  const fonts = readdirSync(folderOf(FONTS), { recursive: true }).filter((path) => path.endsWith('.ttf'));
  const files = [SHAPER, SUBSETTER, ...fonts.map((path) => `${FONTS}/${path.replaceAll('\\', '/')}`)];
  const languages = readdirSync(folderOf('n2words'), { recursive: true }).map((path) =>
    basename(path, '.js'),
  );
  const modules = [
    // The patterns of Church Slavonic are not valid JavaScript, and would stop a bundler.
    ...readdirSync(folderOf('hyphen'))
      .filter((name) => name !== 'cu')
      .map((name) => `hyphen/${name}/index.js`),
    ...new Set(
      languages.filter((name) => /^[a-z]{2,3}-[A-Z][\w-]+$/.test(name)).map((name) => `n2words/${name}`),
    ),
  ].filter(resolves);
  const table = (names, prefix) =>
    names.map((name) => `'${name}': () => import('${prefix}${name}')`).join(',\n');
  return `export const FILES = { ${table(files, 'packed:')} }; export const MODULES = { ${table(modules, '')} };`;
}

// Subsetting cannot wait for a download, so both parts of HarfBuzz load together.
const HARFBUZZ_LOADER = `import create from './harfbuzz.js?original';
  import { loadPackageFile } from ${JSON.stringify(ASSETS)};
  export default async function () {
    const [wasmBinary] = await Promise.all([loadPackageFile('${SHAPER}'), loadPackageFile('${SUBSETTER}')]);
    return create({ wasmBinary, locateFile: (name) => name });
  }`;

/** Its branches for Node and for fetching would send a bundler looking for files that are not there. */
function withoutLoading(glue) {
  const changes = [
    [/await import\("module"\)/, '{}'],
    [/(?<=ENVIRONMENT_IS_NODE=)[^;]*/, 'false'],
    [/require\("\w+"\)/g, '{}'],
    [/new URL\("harfbuzz\.wasm",import\.meta\.url\)\.href/, '""'],
  ];
  return changes.reduce((code, [pattern, replacement]) => {
    if (code.search(pattern) < 0) throw new Error(`The loader of harfbuzzjs no longer has ${pattern}.`);
    return code.replace(pattern, replacement);
  }, glue);
}

const forBrowser = {
  name: 'browser',
  setup(build) {
    build.onResolve({ filter: /^(fanfold:packed$|packed:)/ }, ({ path }) => ({ path, namespace: 'packed' }));
    build.onLoad({ filter: /./, namespace: 'packed' }, ({ path }) => {
      if (path === 'fanfold:packed') return { contents: packedTables(), resolveDir: '.' };
      const bytes = readFileSync(require.resolve(path.slice('packed:'.length)));
      return { contents: `export default '${deflateSync(bytes, { level: 9 }).toString('base64')}';` };
    });

    build.onResolve({ filter: /\/platform\/[\w-]+\.js$/ }, ({ path }) => {
      const twin = join(PLATFORM, 'browser', `${basename(path, '.js')}.ts`);
      return existsSync(twin) ? { path: twin } : undefined;
    });
    // Only openData leads there, and the browser's entry leaves it out.
    build.onResolve({ filter: /^\.\/sources\.js$/ }, () => ({ external: true }));
    build.onResolve({ filter: /^node:/ }, () => ({
      errors: [
        {
          text: 'A browser lacks this. Import it in src/platform, and write a twin in src/platform/browser.',
        },
      ],
    }));

    build.onLoad({ filter: /harfbuzzjs.dist.harfbuzz\.js$/ }, ({ path, suffix }) => ({
      contents: suffix ? withoutLoading(readFileSync(path, 'utf8')) : HARFBUZZ_LOADER,
      resolveDir: dirname(path),
    }));
    build.onLoad({ filter: /\.ts$/ }, ({ path }) => {
      const code = readFileSync(path, 'utf8');
      if (!code.includes(BY_NAME)) return undefined;
      const contents = `import { importByName } from ${JSON.stringify(ASSETS)};${code.replaceAll(BY_NAME, 'importByName(')}`;
      return { contents, loader: 'ts' };
    });
  },
};

export const settings = {
  entryPoints: { index: 'src/browser.ts', react: 'reconciler/index.ts' },
  platform: 'browser',
  target: 'es2022',
  plugins: [forBrowser, buildingIn([...BUILT_IN, ...BULKY])],
};
