import type { SpillFile } from '../io/spill-file';
import { Block } from './block';
import type { Job } from './job';
import { mergeBlocks } from './merge-blocks';
import type { SpanList } from '../keys/span-list';
import type { Spiller } from './spilled-runs';

interface Extent {
  readonly count: number;
  readonly size: number;
}

export interface BlockFrame {
  readonly position: number;
  readonly records: Extent;
  readonly keys: Extent;
  readonly weight: number;
}

/** A block goes to disk as it lies in memory, keys and all, so nothing is parsed twice. */
export class BlockSpiller implements Spiller<Block, BlockFrame> {
  /** The records that passes before the last have merged. */
  private written: number = 0;

  constructor(private readonly job: Job) {}

  async write(file: SpillFile, block: Block): Promise<BlockFrame> {
    const { records, keys, weight } = block;
    return { position: await file.append(partsOf(block)), records: extentOf(records), keys: extentOf(keys), weight };
  }

  async *read(file: SpillFile, frames: readonly BlockFrame[]): AsyncGenerator<Block> {
    const block = new Block();
    for (const frame of frames) {
      stretch(block.records, frame.records);
      stretch(block.keys, frame.keys);
      await file.read(frame.position, partsOf(block));
      yield block;
    }
  }

  weigh(frame: BlockFrame): number {
    return frame.weight;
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

function stretch(list: SpanList, { count, size }: Extent): void {
  list.clear();
  list.reserve(size);
  list.reserveStrings(count);
  list.count = count;
  list.size = size;
}

function partsOf({ records, keys }: Block): Uint8Array[] {
  return [records, keys].flatMap(({ bytes, size, spans, count }: SpanList): Uint8Array[] => [
    bytes.subarray(0, size),
    new Uint8Array(spans.buffer, 0, 8 * count),
  ]);
}
