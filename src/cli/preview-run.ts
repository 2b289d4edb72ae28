/** The work of `fanfold preview`: checks the arguments, starts the server and opens a browser. */

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, statSync } from 'node:fs';
import { FanfoldError, readError } from '../base/diagnostics.js';
import { openData } from '../data/index.js';
import { pathsOfSources } from '../preview/data-paths.js';
import { startPreview } from '../preview/server/index.js';
import { checkOptions } from '../render/options.js';
import { readSettingsOf, renderOptionsOf, type TemplateFlags } from './flags.js';
import { withoutControls } from './messages.js';

export interface PreviewFlags extends TemplateFlags {
  readonly port?: number;
  readonly open: boolean;
}

/** This module is built into dist/chunks. */
const DIST = new URL('..', import.meta.url);

function openBrowser(url: string): void {
  const openers: Partial<Record<NodeJS.Platform, string[]>> = {
    darwin: ['open'],
    win32: ['rundll32', 'url.dll,FileProtocolHandler'],
  };
  const [program, ...args] = openers[process.platform] ?? ['xdg-open'];
  spawn(program!, [...args, url], { stdio: 'ignore', detached: true })
    .on('error', () => process.stderr.write('No browser could be started. Open the address yourself.\n'))
    .unref();
}

/** Throws the errors in the arguments, which editing a file while the preview runs could not mend. */
async function checkArguments(path: string, flags: PreviewFlags, signal: AbortSignal): Promise<void> {
  try {
    readFileSync(path);
  } catch (cause) {
    throw readError('the template', path, cause);
  }
  checkOptions(await renderOptionsOf(flags, signal));
  if (!flags.data) return;
  await openData(flags.data, readSettingsOf(flags));
  const isStream = (source: string): boolean => {
    const stats = statSync(source, { throwIfNoEntry: false });
    return stats ? !stats.isFile() && !stats.isDirectory() : source === '-';
  };
  if (pathsOfSources(flags.data).some(isStream)) {
    throw new FanfoldError(
      'usage',
      'A preview reads its data again and again, so it cannot come from a pipe.',
      {
        hint: 'Save the data to a file first.',
      },
    );
  }
}

/** Serves the preview until `signal` stops it. */
export async function runPreview(path: string, flags: PreviewFlags, signal: AbortSignal): Promise<void> {
  await checkArguments(path, flags, signal);
  const preview = await startPreview({
    template: path,
    port: flags.port,
    allow: flags.allow ?? [],
    plugins: flags.plugin ?? [],
    pageFolder: new URL('preview/', DIST),
    worker: { entry: new URL('preview-worker.js', DIST), data: { path, flags } },
  });
  process.stdout.write(`${preview.url}\n`);
  if (!flags.quiet) process.stderr.write(`Previewing ${withoutControls(path)}. Press Ctrl+C to stop.\n`);
  if (flags.open) openBrowser(preview.url);
  if (!signal.aborted) await once(signal, 'abort');
  await preview.close();
}
