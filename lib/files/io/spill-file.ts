import { closeSync, openSync, unlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { systemError } from '../errors';
import { readFully, temporaryName, writeFully } from './descriptors';

/**
 * Room on disk for any number of sorted runs, behind one descriptor. The file loses its name as soon as it is made,
 * so nobody else can open it, and it is gone however the process ends.
 */
export class SpillFile {
  private readonly folder: string;
  private fd: number | undefined;
  private size: number = 0;

  constructor(folder: string | undefined) {
    this.folder = folder ?? tmpdir();
  }

  /** Gives the position to read the parts back from. */
  async append(parts: readonly Uint8Array[]): Promise<number> {
    const position = this.size;
    try {
      for (const part of parts) {
        await writeFully(this.open(), part, this.size);
        this.size += part.length;
      }
    } catch (cause) {
      throw systemError(`cannot write a temporary file in ${this.folder}`, cause);
    }
    return position;
  }

  async read(position: number, parts: readonly Uint8Array[]): Promise<void> {
    const action = `cannot read a temporary file in ${this.folder}`;
    for (const part of parts) {
      const count = await readFully(this.open(), part, position).catch((cause: unknown): never => {
        throw systemError(action, cause);
      });
      if (count < part.length) throw new Error(`ordkit: ${action}: it was cut short`);
      position += count;
    }
  }

  private open(): number {
    if (this.fd === undefined) {
      const path = join(this.folder, temporaryName());
      this.fd = openSync(path, 'wx+', 0o600);
      unlinkSync(path);
    }
    return this.fd;
  }

  close(): void {
    if (this.fd !== undefined) closeSync(this.fd);
    this.fd = undefined;
  }
}
