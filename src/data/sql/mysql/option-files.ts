/** Reads the client options from MySQL's option files, such as my.cnf. */

import { homedir } from 'node:os';
import { join } from 'node:path';
import { FanfoldError } from '../../../base/diagnostics.js';
import { splitAt, type Environment } from '../database-url.js';
import { readIfPresent, readOptionFile } from '../tls-files.js';

const GROUPS = ['client', 'client-server', 'client-mariadb', 'mysql'];
const ESCAPES: Readonly<Record<string, string>> = { b: '\b', t: '\t', n: '\n', r: '\r', s: ' ' };

export interface FileOption {
  readonly name: string;
  /** Undefined for a flag with no "=". */
  readonly value: string | undefined;
  readonly file: string;
}

function valueOf(text: string): string {
  const quoted = /^(["'])((?:\\.|(?!\1).)*)\1/.exec(text)?.[2];
  return (quoted ?? text.replace(/\s*#.*/, '')).replace(
    /\\([btnrs\\"'])/g,
    (_, letter: string) => ESCAPES[letter] ?? letter,
  );
}

function optionsIn(text: string, file: string, groups: readonly string[]): FileOption[] {
  const options: FileOption[] = [];
  let group = '';
  for (const line of text.split('\n').map((line) => line.trim())) {
    if (line.startsWith('!include')) {
      throw new FanfoldError(
        'usage',
        `The option file "${file}" has an !include line, which is not supported.`,
        {
          hint: 'Name the file that holds the options with defaults-file=FILE in the database URL.',
        },
      );
    }
    if (line.startsWith('[')) group = line.replace(/^\[\s*|\s*\].*/g, '').toLowerCase();
    else if (groups.includes(group) && /^[^#;]/.test(line)) {
      const [name, value] = splitAt('=', line);
      options.push({
        name: name.replace(/^loose[-_]|\s*(#.*)?$/g, ''),
        value: value && valueOf(value.trim()),
        file,
      });
    }
  }
  return options;
}

/**
 * The client's options, in order, from the file in the URL or else from those that variables point to.
 * No file is read unasked, since ~/.my.cnf often holds the login of another server.
 */
export async function optionsFromFiles(
  defaultsFile: string | undefined,
  env: Environment,
): Promise<FileOption[]> {
  const suffix = env.MYSQL_GROUP_SUFFIX?.toLowerCase();
  const groups = suffix ? [...GROUPS, ...GROUPS.map((group) => group + suffix)] : GROUPS;
  if (defaultsFile !== undefined)
    return optionsIn(await readOptionFile('defaults-file', defaultsFile), defaultsFile, groups);
  const folder = env.MARIADB_HOME || env.MYSQL_HOME;
  const files = [
    folder ? join(folder, 'my.cnf') : [],
    suffix ? join(env.HOME || homedir(), '.my.cnf') : [],
  ].flat();
  const texts = await Promise.all(files.map(readIfPresent));
  return files.flatMap((file, index) => optionsIn(texts[index] ?? '', file, groups));
}
