import { NO_BYTES } from '../../base/bytes';
import type { Steps } from '../../base/steps';
import { allocateResult, runInBackground } from '../../kernel';
import type { Kernel, Run } from '../../kernel/types';
import { Block } from './block';
import type { Job } from './job';
import { kernelFor } from './ordering';
import type { Store } from './reader';
import { Repeats } from './repeats';
import type { SpanList } from '../keys/span-list';

/** How far the pages that earlier runs touched may exceed the budget, where records change shape along the input. */
const MAX_SLACK: number = 16 << 20;
/** With `top`, the records are cut down to that many whenever they weigh this much and are this many times as many. */
const MIN_TRIMMED_WEIGHT: number = 2 << 20;
const TRIMMED_MULTIPLE: number = 4;
const MAX_CHUNK_BYTES: number = 4 << 20;
const MAX_TRIMMED_CHUNK_BYTES: number = 1 << 20;
/** The memory that one byte of input takes where it is a whole record, as a blank row is. */
const MAX_BYTE_COST: number = 40;

/** As many records as the memory budget allows, to be sorted at once. */
export class RunBuffer implements Store {
  readonly block: Block;
  private order: Uint32Array = new Uint32Array(0);
  private ties: Uint8Array = NO_BYTES;
  private mostBytes: number = 0;
  private mostKeyBytes: number = 0;
  private mostRecords: number = 0;

  constructor(private readonly job: Job) {
    const room = job.memory + 8 * job.blockBytes;
    this.block = new Block(room, Math.ceil(room / job.format.ordering.recordCost));
  }

  room(): number {
    if (this.isFull() || this.needsTrim()) return 0;
    const { records, keys } = this.block;
    const { memory, top } = this.job;
    const free = memory - this.cost(records.size, keys.size, records.count);
    return Math.ceil(Math.min(free / MAX_BYTE_COST, top === Infinity ? MAX_CHUNK_BYTES : MAX_TRIMMED_CHUNK_BYTES));
  }

  isFull(): boolean {
    const { records, keys } = this.block;
    const { memory } = this.job;
    const touched = this.cost(
      Math.max(records.size, this.mostBytes),
      Math.max(keys.size, this.mostKeyBytes),
      Math.max(records.count, this.mostRecords),
    );
    const outgrown = records.size > this.mostBytes || keys.size > this.mostKeyBytes || records.count > this.mostRecords;
    return this.cost(records.size, keys.size, records.count) >= memory || (outgrown && touched >= memory + MAX_SLACK);
  }

  /** Whether most records are sure to miss the top. */
  needsTrim(): boolean {
    const { block, job } = this;
    return block.count >= TRIMMED_MULTIPLE * job.top && (block.weight >= MIN_TRIMMED_WEIGHT || this.isFull());
  }

  /** Keeps the top alone. It stays ahead of what is read next, so ties keep their order. */
  async trim(): Promise<void> {
    const { block } = this;
    const kept = new Block();
    for (const index of await this.arrange()) kept.addCopy(block, index, NO_BYTES);
    block.clear();
    for (let i = 0; i < kept.count; i++) block.addCopy(kept, i, NO_BYTES);
  }

  /** Gives the records in order, in small blocks, and is then empty. A block is valid until the next but one. */
  async *drain(withKeys: boolean): AsyncGenerator<Block> {
    const { block, job } = this;
    const order = await this.arrange();
    const kernel = kernelFor(block.count);
    const room = Math.min(job.blockBytes, block.weight);
    const blocks = [new Block(), new Block()];
    for (let done = 0; done < order.length; blocks.reverse()) {
      const [next] = blocks;
      const wanted = order.subarray(done, done + Math.ceil(job.blockBytes / 16));
      const count = gather(kernel, block.records, wanted, job.format.suffix, next.records, room, 1);
      if (withKeys && block.keys.count > 0)
        gather(kernel, block.keys, wanted.subarray(0, count), NO_BYTES, next.keys, 0, count);
      done += count;
      yield next;
    }
    this.mostBytes = Math.max(this.mostBytes, block.records.size);
    this.mostKeyBytes = Math.max(this.mostKeyBytes, block.keys.size);
    this.mostRecords = Math.max(this.mostRecords, block.count);
    block.clear();
  }

  private cost(bytes: number, keyBytes: number, records: number): number {
    const { recordCost, keyByteCost } = this.job.format.ordering;
    return bytes + keyBytes * (1 + keyByteCost) + records * (recordCost + (keyBytes > 0 ? 16 : 8));
  }

  private async arrange(): Promise<Uint32Array> {
    const { count } = this.block;
    const { format, unique, top, threads, signal } = this.job;
    if (this.order.length < count) {
      this.order = allocateResult(Uint32Array, count + (count >> 2));
      if (unique) this.ties = allocateResult(Uint8Array, this.order.length);
    }
    const order = this.order.subarray(0, count);
    const ties = unique ? this.ties.subarray(0, count) : undefined;
    if (count > 0)
      await runInBackground(threads, signal, (run: Run): Steps =>
        format.ordering.arrange(this.block, order, ties, run),
      );
    return order.subarray(
      0,
      Math.min(top, ties ? dropTies(this.block, order, ties, new Repeats(format.spellings)) : count),
    );
  }
}

function dropTies(block: Block, order: Uint32Array, ties: Uint8Array, repeats: Repeats): number {
  let kept = 0;
  for (let i = 0; i < order.length; i++) {
    if (i === 0 || ties[i] === 0) repeats.startGroup();
    else if (repeats.drops(block, order[kept - 1], block, order[i])) continue;
    order[kept++] = order[i];
  }
  return kept;
}

/** Refills the target with what fits in `room` bytes, or with more where that would be fewer than `least` strings. */
function gather(
  kernel: Kernel,
  source: SpanList,
  order: Uint32Array,
  suffix: Uint8Array,
  target: SpanList,
  room: number,
  least: number,
): number {
  target.clear();
  target.reserveStrings(order.length);
  for (room ||= target.bytes.length; ; room *= 2) {
    const count = kernel.gather(source, order, suffix, {
      bytes: target.reserve(room).subarray(0, room),
      spans: target.spans,
    });
    if (count < least) continue;
    target.count = count;
    target.size = target.spans[2 * count - 1] + suffix.length;
    return count;
  }
}
