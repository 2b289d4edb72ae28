import { closeSync, openSync, readSync, unlinkSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describeFileError, FanfoldError } from '../base/diagnostics.js';

export interface Extent {
  readonly offset: number;
  readonly length: number;
}

/** An append-only temporary file. It has no name once open, so even a killed process leaves no data behind. */
export class ScratchFile {
  private descriptor: number | undefined;
  private size = 0;
  private buffer = Buffer.allocUnsafe(1 << 17);

  constructor() {
    const path = join(tmpdir(), `fanfold-${crypto.randomUUID()}`);
    try {
      this.descriptor = openSync(path, 'wx+', 0o600);
      unlinkSync(path);
    } catch (cause) {
      throw scratchError(cause);
    }
  }

  writeText(text: string): Extent {
    if (text.length * 3 > this.buffer.length) return this.write(Buffer.from(text));
    return this.write(this.buffer.subarray(0, this.buffer.write(text)));
  }

  readText(extent: Extent): string {
    const buffer = extent.length > this.buffer.length ? Buffer.allocUnsafe(extent.length) : this.buffer;
    return this.read(extent, buffer).toString('utf8', 0, extent.length);
  }

  write(bytes: Uint8Array): Extent {
    const [descriptor, offset] = [this.opened(), this.size];
    try {
      for (let done = 0; done < bytes.length;) {
        done += writeSync(descriptor, bytes, done, bytes.length - done, offset + done);
      }
    } catch (cause) {
      throw scratchError(cause);
    }
    this.size += bytes.length;
    return { offset, length: bytes.length };
  }

  read({ offset, length }: Extent, into: Buffer = Buffer.allocUnsafe(length)): Buffer {
    const descriptor = this.opened();
    for (let done = 0; done < length;) {
      const count = readSync(descriptor, into, done, length - done, offset + done);
      if (count === 0) throw scratchError(new Error('it was cut short'));
      done += count;
    }
    return into;
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }

  private opened(): number {
    if (this.descriptor === undefined) throw new FanfoldError('aborted', 'The run was stopped.');
    return this.descriptor;
  }
}

function scratchError(cause: unknown): FanfoldError {
  return new FanfoldError(
    'output',
    `Cannot use a temporary file in "${tmpdir()}": ${describeFileError(cause)}.`,
    {
      cause,
      hint: 'Large tables are sorted and indexed on disk. Set TMPDIR to a folder with room for them.',
    },
  );
}
