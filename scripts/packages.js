// Which packages a build holds, and their licences. All others stay dependencies.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';

/** Little of these is used, and whole they would add a third to the size of an install. */
export const BULKY = ['@hyzyla/pdfium', '@libpdf/core', 'bwip-js'];

/** A plugin that builds in the named packages with what they import, and leaves the others outside. */
export function buildingIn(names) {
  return {
    name: 'packages',
    setup(build) {
      build.onResolve({ filter: /^[^./]/ }, ({ path, kind, importer }) => {
        const named = names.some((name) => path === name || path.startsWith(`${name}/`));
        // The PDF library's signers for a cloud are never used, and drop out of the build.
        const needed = importer.includes('node_modules') && !path.startsWith('@google-cloud/');
        return named || needed || kind === 'entry-point' || isAbsolute(path) ? undefined : { external: true };
      });
    },
  };
}

function noticeOf(folder) {
  const { name, version, license, author } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const texts = readdirSync(folder)
    .filter((entry) => /^(licen[cs]e|notice)/i.test(entry))
    .map((entry) => readFileSync(join(folder, entry), 'utf8').trim());
  return `${name} ${version}\n\n${texts.join('\n\n') || `${license} licence. ${author?.name ?? author ?? ''}`}\n`;
}

/** Writes the licences of the packages that these files belong to. */
export function writeNotices(folder, files) {
  const packages = new Set(
    files.flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []),
  );
  writeFileSync(join(folder, 'THIRD-PARTY.txt'), [...packages].map(noticeOf).sort().join('\n---\n\n'));
}
