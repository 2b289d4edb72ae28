import { readFile, realpath, stat } from 'node:fs/promises';
import { isAbsolute, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { FanfoldError, messageOf, quote, readError } from '../model/diagnostics.js';
import type { ResourceRequest } from '../model/graphic.js';
import type { RenderOptions, ResourceQuery } from './options.js';

const MAX_BYTES = 200_000_000;
const FETCH_SECONDS = 30;
const MAX_REDIRECTS = 5;
/** How PNG, JPEG, GIF, BMP, TIFF and SVG files start in base64. */
const BASE64_IMAGE = /^(iVBORw|\/9j\/|R0lGOD|Qk[0-3]|SUkqA|TU0AK|PHN2Z|PD94b)[\w+/=\s-]{24,}$/;
const isUrl = (text: string): boolean => /^https?:\/\//i.test(text);

export interface Resource {
  readonly bytes: Uint8Array;
  readonly name: string;
}

function isInside(folder: string, path: string): boolean {
  const route = relative(folder, path);
  return route !== '..' && !route.startsWith(`..${sep}`) && !isAbsolute(route);
}

const realOrGiven = (path: string): Promise<string> => realpath(path).catch(() => resolve(path));

/** Loads the files and URLs that a template asks for, within the limits of docs/templates.md. */
export class Resources {
  constructor(
    private readonly templateFolder: string,
    private readonly dataFolders: readonly string[],
    private readonly options: RenderOptions,
  ) {}

  async load({ src, merged }: ResourceRequest, kind: ResourceQuery['kind']): Promise<Resource> {
    if (typeof src !== 'string') return { bytes: src, name: 'in the data' };
    const supplied = await this.options.resolve?.({ kind, src, merged });
    if (supplied) return { bytes: supplied, name: src };
    if (/^data:/i.test(src)) return { bytes: decodeDataUrl(src), name: `${src.slice(0, 30)}...` };
    if (BASE64_IMAGE.test(src)) return { bytes: Buffer.from(src, 'base64'), name: 'in the data' };
    return { bytes: await (isUrl(src) ? this.fetch(src, kind) : this.read(src, merged, kind)), name: src };
  }

  private async read(src: string, merged: boolean, kind: string): Promise<Uint8Array> {
    const { root, allow = [] } = this.options;
    const homes = [this.templateFolder, ...(merged ? this.dataFolders : [])];
    const limits = [
      ...(merged ? [[...homes, ...allow.filter((entry) => !isUrl(entry))]] : []),
      ...(root === undefined ? [] : [[root]]),
    ];
    const check = async (path: string): Promise<void> => {
      for (const folders of limits) {
        const all = [
          ...folders.map((folder) => resolve(folder)),
          ...(await Promise.all(folders.map(realOrGiven))),
        ];
        if (all.some((folder) => isInside(folder, path))) continue;
        const isRoot = folders === limits.at(-1) && root !== undefined;
        throw new FanfoldError(
          'not-allowed',
          `The ${kind} ${quote(src)} lies outside ${isRoot ? 'the root folder' : "the template's and the data's folders"}.`,
          {
            hint: isRoot ? undefined : 'Name its folder with --allow, or in the option allow.',
          },
        );
      }
    };
    try {
      const given = /^file:\/\//i.test(src) ? fileURLToPath(src) : src;
      const candidates = homes.map((home) => resolve(home, given));
      const existing = await Promise.all(
        candidates.map((candidate) => realpath(candidate).catch(() => undefined)),
      );
      // A path that leads outside is refused whether or not it exists, so that data learns nothing of the disk.
      const path = existing.find(Boolean) ?? candidates[0]!;
      await check(path);
      const file = await stat(path);
      if (!file.isFile() && !file.isDirectory()) throw new Error('it is not a regular file');
      if (file.size > MAX_BYTES) throw tooLarge(kind, src);
      return await readFile(path);
    } catch (error) {
      throw readError(`the ${kind}`, src.length > 200 ? `${src.slice(0, 60)}...` : src, error);
    }
  }

  private async fetch(src: string, kind: string): Promise<Uint8Array> {
    const { allow = [], signal } = this.options;
    const origins = allow
      .filter((entry) => isUrl(entry) && URL.canParse(entry))
      .map((entry) => new URL(entry).origin);
    const deadline = AbortSignal.any([
      AbortSignal.timeout(FETCH_SECONDS * 1000),
      ...(signal ? [signal] : []),
    ]);
    try {
      let url = new URL(src);
      for (let hops = 0; hops <= MAX_REDIRECTS; hops++) {
        if (!origins.includes(url.origin)) {
          throw new FanfoldError(
            'not-allowed',
            `The ${kind} ${quote(src)} is not fetched, because ${url.origin} is not allowed.`,
            {
              hint: `Allow it with --allow ${url.origin}, or in the option allow.`,
            },
          );
        }
        const response = await fetch(url, { redirect: 'manual', signal: deadline });
        if (response.ok) return await bodyOf(response, () => tooLarge(kind, src));
        await response.body?.cancel();
        const location = response.headers.get('location');
        if (!location) throw new Error(`the server answered ${response.status}`);
        url = new URL(location, url);
      }
      throw new Error('it redirects too often');
    } catch (cause) {
      if (cause instanceof FanfoldError) throw cause;
      const reason = messageOf(cause instanceof Error && cause.cause ? cause.cause : cause);
      throw new FanfoldError('file-unreadable', `Cannot fetch the ${kind} ${quote(src)}: ${reason}.`, {
        cause,
      });
    }
  }
}

function tooLarge(kind: string, src: string): FanfoldError {
  return new FanfoldError('limit', `The ${kind} ${quote(src)} is larger than ${MAX_BYTES / 1e6} MB.`);
}

async function bodyOf(response: Response, excess: () => Error): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of response.body ?? []) {
    if ((size += chunk.length) > MAX_BYTES) throw excess();
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

function decodeDataUrl(url: string): Uint8Array {
  const comma = url.indexOf(',');
  const content = url.slice(comma + 1);
  if (/;base64$/i.test(url.slice(0, comma))) return Buffer.from(content, 'base64');
  const raw = Buffer.from(content).toString('latin1');
  return Buffer.from(
    raw.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16))),
    'latin1',
  );
}
