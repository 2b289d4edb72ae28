import { hash } from 'node:crypto';
import { resolve } from 'node:path';
import { KeySet } from '../merge/regions/key-set.js';
import { BoundedCache } from '../base/cache.js';
import type { RenderOptions, ResourceQuery } from '../render/options.js';
import type { OverwriteGuard } from '../render/overwrite-guard.js';
import { isEmbedded, Resources } from '../render/resources.js';
import { assetKey } from './workers/protocol.js';
import type { AssetEntry } from './manifest.js';

const CACHED_BYTES = 8_000_000;

export interface Asset {
  readonly bytes: Uint8Array;
  readonly hash: string;
}

/** The includes, fonts and images of a run, each known by the hash of its content. */
export class Assets {
  /** Those that the template names itself, by key. */
  readonly standing = new Map<string, Asset>();
  /** Loaded, and not yet in the manifest. */
  readonly unlisted: AssetEntry[] = [];
  private readonly seen = new KeySet();
  private readonly merged = new BoundedCache<string, Asset>(CACHED_BYTES, ({ bytes }) => bytes.length + 500);
  private readonly resources: Resources;
  readonly guard: OverwriteGuard;

  constructor(
    templateFolder: string,
    dataFolders: readonly string[],
    private readonly options: RenderOptions,
  ) {
    this.resources = new Resources(templateFolder, dataFolders, options);
    this.guard = this.resources.guard;
  }

  /** Takes the place of the option of that name. */
  readonly resolve = async (query: ResourceQuery): Promise<Uint8Array | undefined> =>
    isEmbedded(query.src) ? this.options.resolve?.(query) : (await this.get(query)).bytes;

  async get(query: ResourceQuery): Promise<Asset> {
    const { kind, src, merged } = query;
    if (merged) {
      const paths = this.resources.homesFor(merged).map((home) => resolve(home, src));
      this.guard.checkInput(src, paths);
    }
    const key = assetKey(query);
    const known = merged ? this.merged : this.standing;
    let asset = known.get(key);
    if (asset) return asset;
    known.set(key, (asset = await this.load(query)));
    if (this.seen.add(key)) this.unlisted.push({ type: 'asset', kind, src, merged, hash: asset.hash });
    return asset;
  }

  readonly isCurrent = async (entry: AssetEntry): Promise<boolean> =>
    (await this.load(entry).catch(() => undefined))?.hash === entry.hash;

  private async load(query: ResourceQuery): Promise<Asset> {
    const { bytes } = await this.resources.load(query, query.kind);
    return { bytes, hash: hash('sha256', bytes) };
  }
}
