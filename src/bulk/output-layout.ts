/** Works out from a bulk run's options where its files, ZIP file, manifest and work folder go. */

import { hash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { FanfoldError } from '../base/diagnostics.js';
import type { FilesOptions } from './options.js';

export interface OutputLayout {
  /** The fixed folder of the output, before its first `{{field}}`. For a ZIP file, the folder that holds it. */
  readonly folder: string;
  /** The pattern of the file names, relative to `folder` or inside the ZIP file. */
  readonly pattern: string;
  readonly zip: string | undefined;
  readonly manifest: string;
  /** The name of the folder for unfinished files, inside `folder`. */
  readonly workFolder: string;
}

export function layoutOf({ output, manifest, resume, queue, mail, only, limit }: FilesOptions): OutputLayout {
  if (typeof output !== 'string' || !output.includes('{{')) {
    throw new FanfoldError('usage', 'The output must be a pattern, which gives each record a name.', {
      hint: "Write it as 'out/{{OrderID}}.pdf', or 'out.zip/{{OrderID}}.pdf'.",
    });
  }
  const fixed = output.slice(0, output.indexOf('{{'));
  const zip = /^(.*?\.zip)[/\\]/i.exec(fixed)?.[1];
  if (zip !== undefined && (resume || queue !== undefined || mail)) {
    throw new FanfoldError(
      'usage',
      'A ZIP file is written in one go, so it cannot be resumed, mailed or queued.',
      {
        hint: 'Write the files into a folder.',
      },
    );
  }
  if (zip !== undefined && (only || limit !== undefined) && existsSync(zip))
    throw new FanfoldError('usage', `A trial run would replace all of "${zip}".`, {
      hint: 'Give it another name.',
    });
  const start = zip === undefined ? /^(.*[/\\])?/s.exec(fixed)![0] : `${zip}/`;
  const own = manifest ?? zip;
  return {
    folder: zip === undefined ? start || '.' : dirname(zip),
    pattern: output.slice(start.length),
    zip,
    manifest:
      manifest ??
      (zip === undefined ? `${start}.fanfold-manifest.jsonl` : `${zip.slice(0, -4)}.manifest.jsonl`),
    workFolder: `.fanfold-work${own === undefined ? '' : `-${hash('sha256', resolve(own)).slice(0, 8)}`}`,
  };
}
