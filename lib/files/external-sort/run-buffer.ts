import type { Arena } from '../../base/arena';
import { NO_BYTES } from '../../base/bytes';
import { inSlices, ITEM_SLICE, type Steps } from '../../base/steps';
import { openContext } from '../../kernel';
import type { Context } from '../../kernel/types';
import type { Store } from './reader';
import { Block } from '../records/block';
import { Cutoffs } from './cutoffs';
import { Deduper } from './dedupe';
import { gatherBlock } from './gather';
import { GroupCounter } from './group-counter';
import type { Job } from './job';
import { ByteOrdering, fileKernelFor } from '../records/ordering';

/** How far the pages that earlier runs touched may exceed the budget, where records change shape along the input. */
const MAX_SLACK = 16 << 20;
/** With `top`, the records are cut down to that many whenever they weigh this much and are this many times as many. */
const MIN_TRIMMED_WEIGHT = 2 << 20;
const TRIMMED_MULTIPLE = 4;
/** A trim copies what it keeps, outside the budget. Where the tops of all groups weigh more, only whole runs are cut. */
const MAX_GROUP_TOPS_WEIGHT = 2 << 20;
/** The addon's threads need this much at a time to be worth starting. */
const MAX_CHUNK_BYTES = 4 << 20;
/** The memory that one byte of input takes where it is a whole record, as a blank row is. */
const MAX_BYTE_COST = 40;
const MAX_RESERVED_SHARE = 7 / 8;

/** As many records as the memory budget allows, to be sorted at once. */
export class RunBuffer implements Store {
  readonly block: Block;
  private readonly memory: Arena = openContext(1).arena;
  private isClosed: boolean = false;
  private order: Uint32Array = new Uint32Array(0);
  private ties: Uint8Array = NO_BYTES;
  /** Set while the first records are the top of all before them, in order: what those weigh. */
  private topWeight: number | undefined = undefined;
  /** With groups: what the last trim kept, even in an earlier run, and the cutoffs among those records in this one. */
  private groupTopsWeight: number = 0;
  private cutoffs: Cutoffs | undefined = undefined;
  private reserved: number = 0;
  private mostBytes: number = 0;
  private mostKeyBytes: number = 0;
  private mostRecords: number = 0;

  constructor(private readonly job: Job) {
    const bytes = job.memory + 8 * job.nativeBlockBytes;
    this.block = new Block({ bytes, strings: Math.ceil(bytes / job.format.ordering.recordCost), arena: this.memory });
  }

  get cutoff(): Uint8Array | undefined {
    const { keys } = this.block;
    return this.topWeight !== undefined && keys.count > 0 ? keys.at(this.job.top - 1) : undefined;
  }

  /** Leaves part of the budget to something else, but never all of it. */
  reserve(bytes: number): void {
    this.reserved = Math.min(Math.max(bytes, 0), MAX_RESERVED_SHARE * this.job.memory);
  }

  capacity(): number {
    if (this.isFull() || this.needsTrim()) return 0;
    const { records, keys } = this.block;
    const free = this.job.memory - this.cost(records.size, keys.size, records.count);
    return Math.ceil(Math.min(free / MAX_BYTE_COST, MAX_CHUNK_BYTES));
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
    return this.isMostlyWaste() && (this.block.weight >= MIN_TRIMMED_WEIGHT || this.isFull());
  }

  private isMostlyWaste(): boolean {
    const { block, job, groupTopsWeight, topWeight = Infinity } = this;
    if (job.format.groups)
      return groupTopsWeight <= MAX_GROUP_TOPS_WEIGHT && block.weight > TRIMMED_MULTIPLE * groupTopsWeight;
    // Records that were cut off are not counted, but their bytes are still here.
    return block.count >= TRIMMED_MULTIPLE * job.top || block.weight >= TRIMMED_MULTIPLE * topWeight;
  }

  /** Keeps the top alone. It stays ahead of what is read next, so ties keep their order. */
  *trim(context: Context): Steps {
    const { block, job } = this;
    if (this.topWeight !== undefined && job.format.ordering.dropFrom)
      yield* job.format.ordering.dropFrom(block, job.top - 1);
    const order = yield* this.sortIndices(context);
    const kept = new Block();
    yield* inSlices(0, order.length, ITEM_SLICE, (from, to) => {
      for (let i = from; i < to; i++) kept.addCopy(block, order[i], NO_BYTES);
    });
    block.clear();
    yield* inSlices(0, kept.count, ITEM_SLICE, (from, to) => {
      for (let i = from; i < to; i++) block.addCopy(kept, i, NO_BYTES);
    });
    const { groups, ordering } = job.format;
    this.groupTopsWeight = block.weight;
    // With `unique`, even a record that misses the top may call for a warning.
    if (job.unique || job.top === 0) return;
    if (!groups) this.topWeight = block.weight;
    else if (ordering instanceof ByteOrdering) this.cutoffs = yield* Cutoffs.among(block, groups, job.accounts);
  }

  /** Gives the records in order, in small blocks, and is then empty. A block is valid until the next but one. */
  async *drain(withKeys: boolean): AsyncGenerator<Block> {
    const { block, job } = this;
    const order = await job.background.run((context) => this.sortIndices(context));
    const how = {
      suffix: job.format.suffix,
      withKeys,
      capacity: Math.min(fileKernelFor(block.count) ? job.nativeBlockBytes : job.blockBytes, block.weight),
    };
    const blocks = [new Block(), new Block()];
    for (let done = 0; done < order.length; blocks.reverse()) {
      const [next] = blocks;
      await job.background.run((context) => gatherBlock(block, order.subarray(done), next, how, context));
      done += next.count;
      yield next;
    }
    this.mostBytes = Math.max(this.mostBytes, block.records.size);
    this.mostKeyBytes = Math.max(this.mostKeyBytes, block.keys.size);
    this.mostRecords = Math.max(this.mostRecords, block.count);
    this.topWeight = this.cutoffs = undefined;
    block.clear();
  }

  /** Gives its memory back, once no thread is at work in it. */
  close(): void {
    if (!this.isClosed) void this.job.background.idle.then(() => this.memory.close());
    this.isClosed = true;
  }

  private cost(bytes: number, keyBytes: number, records: number): number {
    const { recordCost, keyByteCost } = this.job.format.ordering;
    return this.reserved + bytes + keyBytes * (1 + keyByteCost) + records * (recordCost + (keyBytes > 0 ? 16 : 8));
  }

  private *sortIndices(context: Context): Steps<Uint32Array> {
    if (this.cutoffs) yield* this.cutoffs.dropPast();
    const { count } = this.block;
    const { format, accounts, unique, top } = this.job;
    if (this.order.length < count) {
      this.order = this.memory.borrowWhole(Uint32Array, count + (count >> 2));
      if (unique) this.ties = this.memory.borrowWhole(Uint8Array, this.order.length);
    }
    const order = this.order.subarray(0, count);
    const ties = unique ? this.ties.subarray(0, count) : undefined;
    if (count > 0) yield* format.ordering.sortIndices(this.block, order, ties, context);
    const kept = ties ? yield* new Deduper(this.job).dropFrom(order, ties, this.block) : count;
    const sorted = order.subarray(0, Math.min(top, kept));
    return format.groups ? yield* new GroupCounter(format.groups, accounts).cut(sorted, this.block) : sorted;
  }
}
