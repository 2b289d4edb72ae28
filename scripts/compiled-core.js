// Compiling the core takes a quarter of a short run. So it is a script, for which Node can take code that is compiled
// already, behind a module with the same exports. Another version of V8 refuses that code, and compiles as usual.
import { execFileSync } from 'node:child_process';
import { readdirSync, renameSync, rmSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { transform } from 'esbuild';

/** The module's source. `name` is that of its files, without their endings. */
const moduleFor = (name, exports) => `const require = (name) => process.getBuiltinModule(name);
const { existsSync, readFileSync } = require('node:fs');
const [source, compiled] = ['cjs', 'v8'].map((ending) => new URL('./${name}.' + ending, import.meta.url));
const cachedData = existsSync(compiled) ? readFileSync(compiled) : undefined;
const script = new (require('node:vm').Script)(readFileSync(source, 'utf8'), { filename: source.href, cachedData });
const core = {};
script.runInThisContext()(core, require, (path) => import(/* @vite-ignore */ path), import.meta.url);
export const { ${exports.join(', ')} } = core.exports;
export { script as coreScript };
`;

/** Swaps the core among a build's files for the module, and adds the script. */
export const coreAsScript = {
  name: 'core-as-script',
  setup(build) {
    build.onEnd(async ({ outputFiles, metafile }) => {
      if (!metafile) return;
      const isCore = ([, { inputs }]) => 'src/render/pipeline.ts' in inputs;
      const [path, { exports, imports }] = Object.entries(metafile.outputs).find(isCore);
      const other = imports.find(
        ({ kind, path }) => kind === 'import-statement' && !path.startsWith('node:'),
      );
      if (other)
        throw new Error(`The core can import only Node's modules at its start, and not ${other.path}.`);
      const file = outputFiles.find((output) => output.path === resolve(path));
      const { code } = await transform(file.text, {
        format: 'cjs',
        target: 'node20',
        minifyWhitespace: true,
        lineLimit: 200,
        define: { 'import.meta.url': 'moduleUrl' },
      });
      const body = code.replace(/(?<![\w.$"'`])import\(/g, 'importModule(');
      const script = `(function (module, require, importModule, moduleUrl) {'use strict';\n${body}})`;
      outputFiles.push({ path: file.path.replace(/js$/, 'cjs'), contents: Buffer.from(script) });
      file.contents = Buffer.from(moduleFor(basename(path, '.js'), exports));
    });
  },
};

/** V8 compiles a function when it first runs, so the code is taken from a process that has rendered a starter. */
export function compileCore(outdir) {
  const chunks = resolve(outdir, 'chunks');
  const name = readdirSync(chunks).find((file) => file.endsWith('.cjs'));
  const [library, core] = [resolve(outdir, 'index.js'), join(chunks, name.replace('.cjs', '.js'))].map(
    pathToFileURL,
  );
  const temporary = join(chunks, `.${process.pid}.tmp`);
  const program = `import { writeFileSync } from 'node:fs';
    import { loadTemplate, openData, render } from ${JSON.stringify(library)};
    import { coreScript } from ${JSON.stringify(core)};
    const template = await loadTemplate('templates/invoice.xml');
    await render(template, await openData(template.sample), { limit: 1 }).toBytes();
    writeFileSync(${JSON.stringify(temporary)}, coreScript.createCachedData());`;
  const compiled = join(chunks, name.replace('.cjs', '.v8'));
  rmSync(compiled, { force: true });
  execFileSync(process.execPath, ['--input-type=module', '--eval', program], { stdio: 'inherit' });
  renameSync(temporary, compiled);
}
