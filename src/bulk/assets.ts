/**
 * Loads and hashes the includes, fonts and images of a bulk run. The hashes go into the manifest, so that
 * `--resume` notices a changed file, and they name the content that workers ask for.
 */

import { hash } from 'node:crypto';
import { resolve } from 'node:path';
import { BoundedCache } from '../base/cache.js';
import { KeySet } from '../base/key-set.js';
import type { RenderOptions, ResourceQuery } from '../render/options.js';
import type { OverwriteGuard } from '../render/overwrite-guard.js';
import { isEmbedded, ResourceLoader } from '../render/resources.js';
import type { AssetEntry } from './manifest.js';
import { assetKey } from './workers/protocol.js';

const CACHED_BYTES = 8_000_000;

export interface Asset {
  readonly bytes: Uint8Array;
  readonly hash: string;
}

/** The includes, fonts and images of a bulk run, each identified by the hash of its content. */
export class RunAssets {
  /** The assets that the template itself names, by `assetKey`. Every record may need them. */
  readonly shared = new Map<string, Asset>();
  /** Assets that are loaded but not yet written to the manifest. */
  readonly unlisted: AssetEntry[] = [];
  private readonly seen = new KeySet();
  /** The most recent assets that a record's data named, such as a photo. */
  private readonly merged = new BoundedCache<string, Asset>(CACHED_BYTES, ({ bytes }) => bytes.length + 500);
  private readonly resources: ResourceLoader;
  readonly guard: OverwriteGuard;

  constructor(
    templateFolder: string,
    dataFolders: readonly string[],
    private readonly options: RenderOptions,
  ) {
    this.resources = new ResourceLoader(templateFolder, dataFolders, options);
    this.guard = this.resources.guard;
  }

  /** Replaces the `resolve` render option, so that every file that a render loads passes through here. */
  readonly resolve = async (query: ResourceQuery): Promise<Uint8Array | undefined> =>
    isEmbedded(query.src) ? this.options.resolve?.(query) : (await this.get(query)).bytes;

  async get(query: ResourceQuery): Promise<Asset> {
    const { kind, src, merged } = query;
    if (merged) {
      const paths = this.resources.foldersFor(merged).map((home) => resolve(home, src));
      this.guard.checkInput(src, paths);
    }
    const key = assetKey(query);
    const known = merged ? this.merged : this.shared;
    let asset = known.get(key);
    if (asset) return asset;
    known.set(key, (asset = await this.load(query)));
    if (this.seen.add(key)) this.unlisted.push({ type: 'asset', kind, src, merged, hash: asset.hash });
    return asset;
  }

  /** Whether an asset that an earlier run listed in the manifest still has the same content. */
  readonly isCurrent = async (entry: AssetEntry): Promise<boolean> =>
    (await this.load(entry).catch(() => undefined))?.hash === entry.hash;

  private async load(query: ResourceQuery): Promise<Asset> {
    const { bytes } = await this.resources.load(query, query.kind);
    return { bytes, hash: hash('sha256', bytes) };
  }
}
