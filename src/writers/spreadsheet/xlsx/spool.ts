/** Holds what a workbook lists after a sheet's rows (merged ranges, links and pictures) until the rows are written. */
import { ScratchFile, type Extent } from '../../../platform/scratch-file.js';

const PIECE = 65_536;
const HELD_BYTES = 16_000_000;

/** Keeps bytes for later: in memory, and past `HELD_BYTES` in a temporary file. */
export class ScratchStore {
  private held = 0;
  private file: ScratchFile | undefined;

  /** Gives the function that takes the bytes out again. */
  put(bytes: Uint8Array): () => Uint8Array {
    // A browser has no disk to turn to.
    if (this.held + bytes.length <= HELD_BYTES || !globalThis.process?.versions?.node) {
      this.held += bytes.length;
      return () => ((this.held -= bytes.length), bytes);
    }
    const file = (this.file ??= new ScratchFile());
    return reader(file, file.write(bytes));
  }

  close(): void {
    this.file?.close();
  }
}

/** Outside `put`, so that the closure does not keep the bytes in memory. */
const reader = (file: ScratchFile, extent: Extent) => (): Uint8Array => file.read(extent);

/** A list of XML elements that waits in a store. */
export class XmlSpool {
  count = 0;
  private readonly pieces: (() => Uint8Array)[] = [];
  private text = '';

  constructor(private readonly store: ScratchStore) {}

  add(element: string): void {
    this.count++;
    if ((this.text += element).length < PIECE) return;
    this.pieces.push(this.store.put(new TextEncoder().encode(this.text)));
    this.text = '';
  }

  /** Gives the XML in pieces. It can be read only once. */
  *read(): Generator<string> {
    for (const piece of this.pieces.splice(0)) yield new TextDecoder().decode(piece());
    yield this.text;
  }
}
