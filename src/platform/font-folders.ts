/** Finds the font files that are installed on this machine. */
import { closeSync, openSync, readdirSync, readFileSync, readSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';

export interface FontFile {
  readonly path: string;
  readAll(): Uint8Array;
  /** Gives `use` a way to read parts of the file. */
  inspect<T>(use: (read: (offset: number, length: number) => Uint8Array) => T): T;
}

function folders(): string[] {
  const { FANFOLD_FONT_PATH, WINDIR = 'C:\\Windows', LOCALAPPDATA = homedir() } = process.env;
  if (FANFOLD_FONT_PATH !== undefined) return FANFOLD_FONT_PATH.split(delimiter).filter(Boolean);
  if (process.platform === 'win32')
    return [join(WINDIR, 'Fonts'), join(LOCALAPPDATA, 'Microsoft/Windows/Fonts')];
  if (process.platform === 'darwin')
    return ['/System/Library/Fonts', '/Library/Fonts', join(homedir(), 'Library/Fonts')];
  return [
    '/usr/share/fonts',
    '/usr/local/share/fonts',
    join(homedir(), '.local/share/fonts'),
    join(homedir(), '.fonts'),
  ];
}

function fontsIn(folder: string): string[] {
  try {
    const names = readdirSync(folder, { recursive: true, encoding: 'utf8' });
    return names.filter((name) => /\.(ttf|otf|ttc|otc)$/i.test(name)).map((name) => join(folder, name));
  } catch {
    // Most machines lack some of the usual folders.
    return [];
  }
}

/** The fonts installed on this machine, in a fixed order. */
export function installedFonts(): FontFile[] {
  return folders()
    .flatMap((folder) => fontsIn(folder).sort())
    .map((path) => ({
      path,
      readAll: () => readFileSync(path),
      inspect(use) {
        const handle = openSync(path, 'r');
        try {
          return use((offset, length) => {
            const bytes = new Uint8Array(length);
            return bytes.subarray(0, readSync(handle, bytes, 0, length, offset));
          });
        } finally {
          closeSync(handle);
        }
      },
    }));
}
