// The preview's page, with pdf.js and CodeMirror built in, so that it needs no network and no further package.
import { mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';

const PAGE = 'src/preview/page';
const PDFJS = 'node_modules/pdfjs-dist';

const inFolder = (folder) => readdirSync(folder).map((name) => join(folder, name));
/** The standard fonts, and the decoders of faxes and colour profiles, each with its licence. */
const PDFJS_DATA = [
  ...inFolder(join(PDFJS, 'standard_fonts')),
  ...inFolder(join(PDFJS, 'wasm')).filter((path) => /jbig2|qcms/i.test(basename(path))),
];

/** `bundle` is the main build's, which takes a folder and esbuild's settings. */
export async function buildPreview(folder, bundle) {
  const plugin = {
    name: 'preview',
    setup(build) {
      // pdf.js comes minified, so it is copied and not bundled again.
      build.onResolve({ filter: /^pdfjs-dist$/ }, () => ({ path: '/pdfjs/main.js', external: true }));
    },
  };
  await bundle(
    folder,
    {
      entryPoints: [`${PAGE}/main.ts`, `${PAGE}/style.css`],
      platform: 'browser',
      target: 'es2022',
      minify: true,
      plugins: [plugin],
    },
    PDFJS_DATA,
  );

  const write = (name, content) => {
    const temporary = join(folder, `.${process.pid}.tmp`);
    writeFileSync(temporary, content);
    renameSync(temporary, join(folder, name));
  };
  mkdirSync(join(folder, 'pdfjs'), { recursive: true });
  for (const name of ['index.html', 'icon.svg']) write(name, readFileSync(join(PAGE, name)));
  for (const path of PDFJS_DATA) write(`pdfjs/${basename(path)}`, readFileSync(path));
  write('pdfjs/main.js', readFileSync(join(PDFJS, 'legacy/build/pdf.min.mjs')));
  write('pdfjs/worker.js', readFileSync(join(PDFJS, 'legacy/build/pdf.worker.min.mjs')));
}
