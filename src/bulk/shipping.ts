import { hash } from 'node:crypto';
import type { Recording } from '../data/snapshots/recording.js';
import type { Asset, Assets } from './assets.js';
import type { Crew, Outcome, PackedTable, Parcel } from './workers/protocol.js';
import type { Surveyor } from './survey.js';

const SHIPMENT_CHARACTERS = 1_000_000;

/** A record on its way. `arrived` settles when `outcome` is there. */
export interface Ticket {
  outcome?: Outcome;
  arrived?: Promise<void>;
}

/** Gathers parcels into shipments for a crew. */
export class Shipping {
  private parcels: Parcel[] = [];
  private tickets: Ticket[] = [];
  private merged = new Map<string, Asset>();
  private size = 0;
  private readonly tables = new Map<string, Asset & { readonly columns: number }>();

  constructor(
    readonly crew: Crew,
    private readonly sources: { recording: Recording; surveyor: Surveyor; assets: Assets },
  ) {}

  get wantsMore(): boolean {
    return this.parcels.length > 0 || this.crew.hasRoom();
  }

  add(parcel: Parcel, assets: ReadonlyMap<string, Asset> = new Map()): Ticket {
    const ticket: Ticket = {};
    this.parcels.push(parcel);
    this.tickets.push(ticket);
    this.size += parcel.lookups.reduce((sum, [, , text]) => sum + text.length, parcel.record.length);
    for (const [key, asset] of assets) {
      if (!this.merged.has(key)) this.size += asset.bytes.length / 10;
      this.merged.set(key, asset);
    }
    if (this.parcels.length >= this.crew.shipmentSize || this.size > SHIPMENT_CHARACTERS) this.flush();
    return ticket;
  }

  flush(): void {
    const { parcels, tickets, tables } = this;
    if (parcels.length === 0) return;
    const { recording, surveyor } = this.sources;
    for (const [key, copy] of surveyor.standing) {
      if (tables.has(key) || copy?.text === undefined) continue;
      const bytes = Buffer.from(copy.text);
      tables.set(key, { bytes, hash: hash('sha256', bytes), columns: copy.columns });
    }
    const assets = [...this.sources.assets.standing, ...this.merged];
    const shipment = {
      findings: recording.findings,
      standing: [...tables].map(([key, table]): PackedTable => [key, table.columns, table.hash]),
      assets: assets.map(([key, asset]) => [key, asset.hash] as const),
      parcels,
    };
    const blobs = new Map([...assets, ...tables].map(([, blob]) => [blob.hash, blob.bytes]));
    const arrived = this.crew
      .send(shipment, blobs)
      .then((outcomes) => tickets.forEach((ticket, index) => (ticket.outcome = outcomes[index]!)));
    // A failure is met when its records' turn comes.
    arrived.catch(() => undefined);
    for (const ticket of tickets) ticket.arrived = arrived;
    [this.parcels, this.tickets, this.merged, this.size] = [[], [], new Map(), 0];
  }
}
