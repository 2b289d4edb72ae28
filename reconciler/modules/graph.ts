/** Resolves, reads and runs the modules that a JSX template imports. */

import { existsSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { dirname, isAbsolute, join, relative, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { resolve as resolveImport } from 'import-meta-resolve';
import { FanfoldError, messageOf, readError, type Location } from '../../src/base/diagnostics.js';
import { compileModule } from './compile.js';
import { ModuleText, runtimeFor } from './runtime.js';

const CODE = /\.([cm]?[jt]s|[jt]sx)$/;
const ASSET = /\.(png|jpe?g|gif|bmp|tiff?|svg|ttf|otf|ttc|woff2?)$/i;
const ENDINGS = [
  '',
  '.tsx',
  '.ts',
  '.jsx',
  '.js',
  '.json',
  '/index.tsx',
  '/index.ts',
  '/index.jsx',
  '/index.js',
];
const ownRequire = createRequire(import.meta.url);

const isFile = (path: string): boolean => existsSync(path) && statSync(path).isFile();

/** As in a bundler, the ending may be left out, and as in TypeScript, `.js` may stand for `.ts`. */
function findFile(path: string): string | undefined {
  const typed = ['ts', 'tsx'].map((ending) => path.replace(/\.([cm]?)jsx?$/, `.$1${ending}`));
  const found = [...ENDINGS.map((ending) => path + ending), ...typed].find(isFile);
  return found && realpathSync(found);
}

function findPackageFile(specifier: string, from: string): string | undefined {
  try {
    return createRequire(from).resolve(specifier);
  } catch {
    // The package may export only for `import`, which is tried next.
  }
  try {
    const path = fileURLToPath(resolveImport(specifier, pathToFileURL(from).href));
    return isFile(path) ? path : undefined;
  } catch {
    return undefined;
  }
}

/** Whether the package that holds this file would load React or Fanfold, and so perhaps another copy. */
function needsReact(path: string): boolean {
  for (let folder = dirname(path); folder !== dirname(folder); folder = dirname(folder)) {
    if (!existsSync(join(folder, 'package.json'))) continue;
    const manifest = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) as Record<string, object>;
    if (!manifest.name) continue;
    const needs = { ...manifest.dependencies, ...manifest.peerDependencies };
    return 'react' in needs || 'fanfold' in needs;
  }
  return false;
}

/**
 * The modules of one loading of a template. They bypass Node's module cache, so loading the template again reads
 * them again. Their imports of React and Fanfold get the copies that are already running.
 */
export class ModuleGraph {
  /** The files that have been read, by their real paths. */
  readonly texts = new Map<string, ModuleText>();
  private readonly modules = new Map<string, { exports: unknown }>();
  private readonly entry: string;

  constructor(
    /** The template's path as the user gave it. Messages name other modules relative to it. */
    private readonly given: string,
    private readonly provided: Readonly<Record<string, object>>,
  ) {
    try {
      this.entry = realpathSync(given);
    } catch (error) {
      throw readError('the template', given, error);
    }
  }

  readonly find = (file: string, line: number): Location | undefined => this.texts.get(file)?.at(line);

  load(path = this.entry): unknown {
    let module = this.modules.get(path);
    if (module) return module.exports;
    if (ASSET.test(path)) return pathToFileURL(path);
    const name =
      path === this.entry ? this.given : join(dirname(this.given), relative(dirname(this.entry), path));
    const source = readText(path, name);
    const text = new ModuleText(source, name);
    this.texts.set(path, text);
    this.modules.set(path, (module = { exports: {} }));
    if (path.endsWith('.json')) return (module.exports = parseJson(source, name));
    const meta = { url: pathToFileURL(path).href, filename: path, dirname: dirname(path) };
    const require = (specifier: string): unknown => this.require(specifier, path, text);
    compileModule(source, path, text).call(module.exports, module.exports, require, module, meta);
    return module.exports;
  }

  private require(specifier: string, from: string, text: ModuleText): unknown {
    if (specifier === 'react/jsx-dev-runtime' && /\.[jt]sx?$/.test(from)) return runtimeFor(text);
    if (Object.hasOwn(this.provided, specifier)) return this.provided[specifier];
    if (isBuiltin(specifier) || /^react(\/|$)/.test(specifier)) return ownRequire(specifier);
    const isLocal = /^\.\.?(\/|$)/.test(specifier) || isAbsolute(specifier);
    const path = isLocal ? findFile(resolve(dirname(from), specifier)) : findPackageFile(specifier, from);
    if (path === undefined) {
      const hint = isLocal ? undefined : `Install it beside the template, with npm install.`;
      throw new FanfoldError('file-not-found', `Cannot find the module "${specifier}".`, { hint });
    }
    if (ASSET.test(path)) return this.load(path);
    if (!CODE.test(path) && !path.endsWith('.json')) {
      if (path.endsWith('.node')) return ownRequire(path);
      throw new FanfoldError('invalid-module', `"${specifier}" is not code, JSON, an image or a font.`);
    }
    return isLocal || /\.([cm]?ts|[jt]sx)$/.test(path) || needsReact(path)
      ? this.load(path)
      : ownRequire(path);
  }
}

function readText(path: string, name: string): string {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(readFileSync(path));
  } catch (error) {
    throw readError('the module', name, error instanceof TypeError ? new Error('it is not UTF-8') : error);
  }
}

function parseJson(source: string, file: string): unknown {
  try {
    return JSON.parse(source);
  } catch (cause) {
    throw new FanfoldError('invalid-module', `Cannot read the JSON: ${messageOf(cause)}.`, {
      location: { file },
      cause,
    });
  }
}
