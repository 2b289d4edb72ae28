import { hash } from 'node:crypto';
import { resolve } from 'node:path';
import { KeySet } from '../merge/key-set.js';
import { BoundedCache } from '../model/cache.js';
import { FanfoldError, quote } from '../model/diagnostics.js';
import type { RenderOptions, ResourceQuery } from '../render/options.js';
import { isEmbedded, Resources } from '../render/resources.js';
import { assetKey } from './crew/protocol.js';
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
  readonly resources: Resources;
  /** Set once the run has begun to name its files. */
  isOutput: ((path: string) => boolean) | undefined;
  private readonly homes: readonly string[];

  constructor(
    templateFolder: string,
    dataFolders: readonly string[],
    private readonly options: RenderOptions,
  ) {
    this.homes = [templateFolder, ...dataFolders];
    this.resources = new Resources(templateFolder, dataFolders, options);
  }

  /** Takes the place of the option of that name. */
  readonly resolve = async (query: ResourceQuery): Promise<Uint8Array | undefined> =>
    isEmbedded(query.src) ? this.options.resolve?.(query) : (await this.get(query)).bytes;

  async get(query: ResourceQuery): Promise<Asset> {
    if (query.merged && this.homes.some((home) => this.isOutput?.(resolve(home, query.src))))
      throw new FanfoldError(
        'not-allowed',
        `${quote(query.src)} is an output of this run, and inputs are never changed.`,
        {
          hint: 'Give the output a folder of its own.',
        },
      );
    const key = assetKey(query);
    const known = query.merged ? this.merged : this.standing;
    let asset = known.get(key);
    if (asset) return asset;
    known.set(key, (asset = await this.load(query)));
    const { kind, src, merged } = query;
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
