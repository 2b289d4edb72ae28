// The type declarations that the package's entries need.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';

const ENTRIES = ['src/index', 'src/browser', 'reconciler/index'];

export function buildTypes(folder) {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  rmSync(folder, { recursive: true, force: true });
  execFileSync(process.execPath, [tsc, '--emitDeclarationOnly', '--outDir', folder], { stdio: 'inherit' });
  const reached = new Set(ENTRIES.map((entry) => join(folder, `${entry}.d.ts`)));
  for (const file of reached) {
    for (const [, path] of readFileSync(file, 'utf8').matchAll(/['"](\.\.?\/[^'"]+)\.js['"]/g))
      reached.add(join(file, '..', `${path}.d.ts`));
  }
  for (const name of readdirSync(folder, { recursive: true }))
    if (name.endsWith('.d.ts') && !reached.has(join(folder, name))) rmSync(join(folder, name));
}
