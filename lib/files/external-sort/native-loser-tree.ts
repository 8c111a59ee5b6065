import { MergeState } from '../../kernel/native/addon';
import type { FileKernel } from '../../kernel/types';
import type { SpanList } from '../records/span-list';
import type { Block } from '../records/block';
import type { Job } from './job';

type Lists = (Uint8Array | Uint32Array)[];

interface Source {
  readonly place: number;
  block: Block;
  lists: Lists;
  index: number;
}

/** As LoserTree, in the addon: for a ByteOrdering, where every record is kept. */
export class NativeLoserTree {
  /** Those that have not ended. */
  private readonly sources: Source[];
  private stoppedAt: number = 0;
  private remaining: number;

  constructor(
    private readonly kernel: FileKernel,
    blocks: readonly (Block | undefined)[],
    private readonly direction: number,
    private readonly keepsKeys: boolean,
    private readonly job: Job,
  ) {
    this.sources = blocks.flatMap((block, place) => (block ? [{ place, block, lists: listsOf(block), index: 0 }] : []));
    this.remaining = job.top;
  }

  get winner(): number {
    return this.sources[this.stoppedAt].place;
  }

  get isOver(): boolean {
    return this.remaining === 0 || this.sources.length === 0;
  }

  fill(target: Block): boolean {
    const { nativeBlockBytes, format } = this.job;
    this.move(target, nativeBlockBytes, nativeBlockBytes);
    const { block, index } = this.sources[this.stoppedAt];
    if (target.count === 0)
      this.move(target, lengthAt(block.records, index) + format.suffix.length, lengthAt(block.keys, index));
    const source = this.sources[this.stoppedAt];
    return this.remaining === 0 || source.index < source.block.count;
  }

  refill(block: Block | undefined): void {
    if (block) Object.assign(this.sources[this.stoppedAt], { block, lists: listsOf(block), index: 0 });
    else this.sources.splice(this.stoppedAt, 1);
  }

  /** Until the target has this many bytes of records or of keys. */
  private move({ records, keys }: Block, recordBytes: number, keyBytes: number): void {
    const { sources } = this;
    const most = Math.min(Math.ceil(this.job.nativeBlockBytes / 16), records.count + this.remaining);
    const hasKeys = this.keepsKeys && sources[0].block.keys.count > 0;
    const state = new Uint32Array(MergeState.Size + sources.length);
    state.set([records.count, records.size, keys.size]);
    const lists = [
      ...spaceIn(records, recordBytes, most),
      ...spaceIn(keys, hasKeys ? keyBytes : 0, hasKeys ? most : 0),
    ];
    for (const [i, source] of sources.entries()) {
      state[MergeState.Size + i] = source.index;
      lists.push(...source.lists);
    }
    this.kernel.merge(state, this.direction, this.job.format.suffix, ...lists);
    for (const [i, source] of sources.entries()) source.index = state[MergeState.Size + i];
    this.stoppedAt = state[MergeState.Source];
    this.remaining -= state[MergeState.Count] - records.count;
    records.count = state[MergeState.Count];
    records.size = state[MergeState.RecordBytes];
    keys.count = hasKeys ? records.count : 0;
    keys.size = state[MergeState.KeyBytes];
  }
}

function listsOf({ records, keys }: Block): Lists {
  return [records, keys].flatMap(({ bytes, spans, count }) => [bytes, spans.subarray(0, 2 * count)]);
}

function spaceIn(list: SpanList, bytes: number, count: number): Lists {
  const capacity = Math.max(bytes - list.size, 0);
  list.reserveStrings(count - list.count);
  return [list.reserve(capacity).subarray(0, list.size + capacity), list.spans.subarray(0, 2 * count)];
}

function lengthAt({ spans, count }: SpanList, index: number): number {
  return index < count ? spans[2 * index + 1] - spans[2 * index] : 0;
}
