import { NO_BYTES } from '../../base/bytes';
import { errorAt, type Place } from '../errors';
import type { Input } from '../io/input';
import type { Block } from './block';
import type { Scanner } from './format';

export const MAX_RECORD_BYTES: number = 256 << 20;
const LINE_END_ROOM: number = 2;
/** Reads start small, so that a small file needs little memory. */
const FIRST_READ: number = 1 << 14;

export function recordTooLong(place: Place): Error {
  return errorAt(place, 'a record is over 256 MiB long; is a quote unclosed, or the format wrong?');
}

/** Reads an input straight into blocks, a chunk at a time. */
export class Reader {
  ended: boolean = false;
  /** The start of a record that the last block had no room to finish. */
  private carried: Uint8Array = NO_BYTES;

  constructor(
    private readonly input: Input,
    private readonly scanner: Scanner,
    private readonly chunkBytes: number,
  ) {}

  /** Adds records until the input ends or the block is full. */
  async fill(block: Block, isFull: () => boolean): Promise<void> {
    const { records } = block;
    let pending = this.carried.length;
    records.reserve(pending).set(this.carried, records.size);
    do {
      if (pending > MAX_RECORD_BYTES + 1) throw recordTooLong(this.scanner);
      // An unfinished record is scanned again from its start, so reads double to keep that linear.
      const wanted = Math.min(
        Math.max(Math.min(this.chunkBytes, FIRST_READ + this.input.bytesRead), pending),
        MAX_RECORD_BYTES + LINE_END_ROOM - pending,
      );
      const bytes = records.reserve(pending + wanted + LINE_END_ROOM, pending);
      const start = records.size + pending;
      const end = start + (await this.input.read(bytes.subarray(start, start + wanted)));
      this.ended = end < start + wanted;
      records.size = this.scanner.scan(block, records.size, end, this.ended);
      pending = Math.max(end - records.size, 0);
    } while (!this.ended && (block.count === 0 || !isFull()));
    this.carried = records.bytes.slice(records.size, records.size + pending);
  }
}
