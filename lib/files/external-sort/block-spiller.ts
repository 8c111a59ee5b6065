import { NO_BYTES, viewOf } from '../../base/bytes';
import type { SpillFile } from '../io/spill-file';
import type { SpanList } from '../records/span-list';
import { Block } from '../records/block';
import type { Job } from './job';
import { mergeBlocks } from './merge-blocks';
import type { Spiller } from './spilled-runs';

interface Extent {
  readonly count: number;
  readonly size: number;
}

export interface BlockFrame {
  readonly position: number;
  readonly records: Extent;
  readonly keys: Extent;
  readonly lengthBytes: number;
  readonly weight: number;
}

/** A frame up to this weight is read while the one before it is merged. */
const MAX_READ_AHEAD_WEIGHT = 8 << 20;
/** A length is a varint: seven bits to a byte, the lowest first, with this bit set in all but the last. */
const MORE = 0x80;

/**
 * A block goes to disk with its keys, so nothing is parsed twice: the bytes of the records, those of the keys, and the
 * lengths of each. Spans would take as much room as short records do.
 */
export class BlockSpiller implements Spiller<Block, BlockFrame> {
  /** The records that passes before the last have merged. */
  private written: number = 0;
  private lengths: Uint8Array = NO_BYTES;

  constructor(private readonly job: Job) {}

  async write(file: SpillFile, block: Block): Promise<BlockFrame> {
    const { records, keys, weight } = block;
    const most = records.count + keys.count + Math.ceil((records.size + keys.size) / MORE);
    if (this.lengths.length < most) this.lengths = new Uint8Array(2 * most);
    const lengthBytes = writeLengths(keys, this.lengths, writeLengths(records, this.lengths, 0));
    const position = await file.append([
      records.bytes.subarray(0, records.size),
      keys.bytes.subarray(0, keys.size),
      this.lengths.subarray(0, lengthBytes),
    ]);
    return { position, records: extentOf(records), keys: extentOf(keys), lengthBytes, weight };
  }

  async *read(file: SpillFile, frames: readonly BlockFrame[]): AsyncGenerator<Block> {
    const block = new Block();
    const buffers: ArrayBuffer[] = [new ArrayBuffer(0), new ArrayBuffer(0)];
    const startReading = (frame: BlockFrame): Promise<void> => {
      const size = sizeOf(frame);
      if (buffers[0].byteLength < size) buffers[0] = new ArrayBuffer(Math.ceil(1.1 * size));
      return file.read(frame.position, new Uint8Array(buffers[0], 0, size));
    };
    let ahead: Promise<void> | undefined;
    for (const [i, frame] of frames.entries()) {
      await (ahead ?? startReading(frame));
      layOver(block, frame, buffers[0], this.job.format.suffix.length);
      const isLight = Math.max(frame.weight, frames[i + 1]?.weight ?? Infinity) <= MAX_READ_AHEAD_WEIGHT;
      if (isLight) buffers.reverse();
      ahead = isLight ? startReading(frames[i + 1]) : undefined;
      // It is awaited in its turn, if the merge gets that far.
      ahead?.catch(() => {});
      yield block;
    }
  }

  weigh({ weight }: BlockFrame): number {
    return weight + Math.min(weight, MAX_READ_AHEAD_WEIGHT);
  }

  async *merge(runs: AsyncIterable<Block>[], last: boolean): AsyncGenerator<Block> {
    for await (const block of mergeBlocks(runs, this.job, last)) {
      if (!last) this.job.report({ phase: 'merging', done: (this.written += block.count), total: undefined });
      yield block;
    }
  }
}

function extentOf({ count, size }: SpanList): Extent {
  return { count, size };
}

function sizeOf({ records, keys, lengthBytes }: BlockFrame): number {
  return records.size + keys.size + lengthBytes;
}

/** Makes the block a view of a frame that has been read into the buffer. */
function layOver(block: Block, frame: BlockFrame, buffer: ArrayBuffer, suffixBytes: number): void {
  const { records, keys, lengthBytes } = frame;
  const lengths = new Uint8Array(buffer, records.size + keys.size, lengthBytes);
  const lay = (list: SpanList, { count, size }: Extent, bytesAt: number, gap: number, lengthsAt: number): number => {
    list.clear();
    list.reserveStrings(count);
    list.bytes = new Uint8Array(buffer, bytesAt, size);
    list.view = viewOf(list.bytes);
    list.count = count;
    list.size = size;
    return readLengths(lengths, lengthsAt, list.spans, count, gap);
  };
  lay(block.keys, keys, records.size, 0, lay(block.records, records, 0, suffixBytes, 0));
}

/** Gives where they end. */
function writeLengths({ spans, count }: SpanList, target: Uint8Array, at: number): number {
  for (let i = 0; i < 2 * count; i += 2) {
    let length = (spans[i + 1] - spans[i]) | 0;
    for (; length >= MORE; length >>= 7) target[at++] = length | MORE;
    target[at++] = length;
  }
  return at;
}

/** For strings that lie one after another, with `gap` bytes between. Gives where the lengths end. */
function readLengths(source: Uint8Array, at: number, spans: Uint32Array, count: number, gap: number): number {
  for (let i = 0, start = 0; i < 2 * count; i += 2) {
    let length = 0;
    let shift = 0;
    for (; source[at] >= MORE; shift += 7) length |= (source[at++] - MORE) << shift;
    length |= source[at++] << shift;
    spans[i] = start;
    spans[i + 1] = start + length;
    start += length + gap;
  }
  return at;
}
