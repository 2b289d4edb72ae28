/** Loads the images, fonts and other files that a template names, and refuses those that it may not read. */
import { FanfoldError, messageOf, quote } from '../base/diagnostics.js';
import type { ResourceRequest } from '../model/graphic.js';
import { fromBase64 } from '../platform/base64.js';
import { readLocalFile } from '../platform/local-files.js';
import type { RenderOptions, ResourceQuery } from './options.js';
import { OverwriteGuard } from './overwrite-guard.js';

const MAX_BYTES = 200_000_000;
const FETCH_SECONDS = 30;
const MAX_REDIRECTS = 5;
/** How PNG, JPEG, GIF, BMP, TIFF, SVG and PDF files start in base64. */
const BASE64_IMAGE = /^(iVBORw|\/9j\/|R0lGOD|Qk[0-3]|SUkqA|TU0AK|PHN2Z|PD94b|JVBERi)[\w+/=\s-]{24,}$/;
const isUrl = (text: string): boolean => /^https?:\/\//i.test(text);

/** Whether a source is the content itself, and not the name of it. */
export const isEmbedded = (src: string): boolean => /^data:/i.test(src) || BASE64_IMAGE.test(src);

export interface Resource {
  readonly bytes: Uint8Array;
  readonly name: string;
}

/** Loads files and URLs by the rules of "Files and URLs" in docs/templates.md. */
export class ResourceLoader {
  /** Knows the PDF and PNG files that have been asked for, since an output could have the name of one. */
  readonly guard: OverwriteGuard;

  constructor(
    private readonly templateFolder: string,
    private readonly dataFolders: readonly string[],
    private readonly options: RenderOptions,
  ) {
    this.guard = options.overwriteGuard ?? new OverwriteGuard();
  }

  async load({ src, merged }: ResourceRequest, kind: ResourceQuery['kind']): Promise<Resource> {
    if (typeof src !== 'string') return { bytes: src, name: 'in the data' };
    if (kind === 'pdf' || /\.(pdf|png)$/i.test(src.slice(-4)))
      this.guard.addInput('resource', src, this.foldersFor(merged));
    const supplied = await this.options.resolve?.({ kind, src, merged });
    if (supplied) return { bytes: supplied, name: src };
    if (/^data:/i.test(src)) return { bytes: decodeDataUrl(src), name: `${src.slice(0, 30)}...` };
    if (BASE64_IMAGE.test(src)) return { bytes: fromBase64(src), name: 'in the data' };
    const noun = kind === 'pdf' ? 'PDF' : kind === 'messages' ? 'file of messages' : kind;
    const reading = isUrl(src) ? this.fetch(src, noun) : this.read(src, merged, noun);
    return { bytes: await (kind === 'messages' ? reading.catch(emptyIfAbsent) : reading), name: src };
  }

  readonly readMessages = async (src: string): Promise<Uint8Array> =>
    (await this.load({ src, merged: false }, 'messages')).bytes;

  /** The folders in which a path is tried. */
  foldersFor(merged: boolean): string[] {
    return [this.templateFolder, ...(merged ? this.dataFolders : [])];
  }

  private read(src: string, merged: boolean, kind: string): Promise<Uint8Array> {
    const { root, allow = [] } = this.options;
    const homes = this.foldersFor(merged);
    const allowed = allow.filter((entry) => !isUrl(entry));
    const checkSize = (bytes: number): void => refuseLarge(bytes, kind, src);
    return readLocalFile({ src, kind, homes, merged, allowed, root, checkSize });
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
        if (response.ok) return await bodyOf(response, (bytes) => refuseLarge(bytes, kind, src));
        await response.body?.cancel();
        if (response.type === 'opaqueredirect') throw new Error('it redirects, and a browser hides where to');
        const location = response.headers.get('location');
        if (!location)
          throw Object.assign(new Error(`the server answered ${response.status}`), {
            status: response.status,
          });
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

/**
 * Most locales have no file of their own. Such a file counts as empty, so that a bulk run can hash it, send it to its
 * workers, and notice when it appears.
 */
function emptyIfAbsent(error: unknown): Uint8Array {
  const { code, cause } = error as FanfoldError;
  if (code === 'file-not-found' || (cause as { status?: number } | undefined)?.status === 404)
    return new Uint8Array();
  throw error;
}

function refuseLarge(bytes: number, kind: string, src: string): void {
  if (bytes > MAX_BYTES)
    throw new FanfoldError('limit', `The ${kind} ${quote(src)} is larger than ${MAX_BYTES / 1e6} MB.`);
}

async function bodyOf({ body }: Response, checkSize: (bytes: number) => void): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  const write = (chunk: Uint8Array): void => {
    checkSize((size += chunk.length));
    chunks.push(chunk);
  };
  await body?.pipeTo(new WritableStream({ write }));
  const bytes = new Uint8Array(size);
  chunks.reduce((offset, chunk) => (bytes.set(chunk, offset), offset + chunk.length), 0);
  return bytes;
}

function decodeDataUrl(url: string): Uint8Array {
  const comma = url.indexOf(',');
  const content = url.slice(comma + 1);
  if (/;base64$/i.test(url.slice(0, comma))) return fromBase64(content);
  const bytes = new TextEncoder().encode(content);
  let length = 0;
  for (let index = 0; index < bytes.length; index++) {
    const hex = bytes[index] === 0x25 ? String.fromCharCode(...bytes.subarray(index + 1, index + 3)) : '';
    const escaped = /^[\da-f]{2}$/i.test(hex);
    bytes[length++] = escaped ? parseInt(hex, 16) : bytes[index]!;
    if (escaped) index += 2;
  }
  return bytes.subarray(0, length);
}
