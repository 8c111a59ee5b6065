import { NO_BYTES } from '../../base/bytes';
import type { Steps } from '../../base/steps';
import { services } from '../../kernel';
import type { Context } from '../../kernel/types';
import { MAX_RECORD_BYTES, recordTooLong } from '../common/errors';
import type { Accounts } from '../records/accounts';
import type { Block } from '../records/block';
import type { Scanner } from '../records/format';
import type { Job } from '../external-sort/job';
import { copyInto } from '../io/copy';
import type { Input } from '../io/input';
import type { NativeScan } from '../scan/native-scan';
import type { Stretch } from '../scan/slices';

const LINE_END_ROOM: number = 2;
/** Reads start small, so that a small file needs little memory. Less than this is scanned before the addon could load. */
const FIRST_READ: number = 1 << 14;
/** A scan stops half way once its store is full, unless the rest would be too much to copy from fill to fill. */
const MAX_CARRIED_BYTES: number = 24 << 20;

/** A block that is being filled. */
export interface Store {
  readonly block: Block;
  /** As in Stretch. */
  readonly cutoff?: Uint8Array;
  /** How much may be read into it at once. It is full at 0. */
  capacity(): number;
}

/** Reads an input straight into blocks, a chunk at a time. */
export class Reader {
  ended: boolean = false;
  /** What has been read past the last record: the start of another, and any that have yet to be scanned. */
  private pending: number = 0;
  private hasUnscanned: boolean = false;
  private inputEnded: boolean = false;
  /** Those bytes, where the last fill left them. A store never grows between fills, so nothing overwrites them. */
  private carried: Uint8Array = NO_BYTES;
  /** Null where the addon is of no use. */
  private native: NativeScan | null | undefined = undefined;
  /** Lets tests end a read at any byte. */
  private readonly maxChunk: number = Math.max(parseInt(process.env.ORDKIT_TEST_READ_BYTES ?? ''), 1) || Infinity;

  constructor(
    private readonly input: Input,
    readonly scanner: Scanner,
    private readonly job: Job,
  ) {}

  /** Adds records until the input ends or the store is full. */
  async fill(store: Store, onChunk?: () => void): Promise<void> {
    const { block } = store;
    const { records } = block;
    const { accounts, memory, threads } = this.job;
    // A read from a pipe may never end, and would keep the process alive after a fault.
    const canOverlap = threads > 1 && this.input.size !== undefined;
    copyInto(records.reserve(this.pending).subarray(records.size), this.carried);
    accounts.found -= this.pending;
    let capacity = store.capacity();
    do {
      if (!this.hasUnscanned) await this.read(block, capacity);
      const [from, to, final] = [records.size, records.size + this.pending, this.inputEnded];
      // With a long record, the next read waits to hear whether it is over the limit.
      const readsAhead = canOverlap && Boolean(this.native) && !final && capacity > 0 && this.pending <= 4 * capacity;
      const ahead = readsAhead ? this.read(block, capacity, 0) : undefined;
      ahead?.catch((): void => {});
      const mayStop = capacity > 0 && to - from <= Math.min(memory / 4, MAX_CARRIED_BYTES);
      let stopped = false;
      const hasEnough = (): boolean => (stopped = mayStop && store.capacity() === 0);
      const before = block.count;
      const used = await this.scan(block, { from, to, final, hasEnough, cutoff: store.cutoff });
      this.account(block, before, Math.max(used - to, 0));
      await ahead;
      stopped &&= used < to;
      this.hasUnscanned = readsAhead || stopped;
      this.pending = Math.max(this.pending - (used - from), 0);
      records.size = block.count === 0 ? 0 : used;
      // Bytes that held no record make room, however many of them come.
      if (records.size < used) records.bytes.copyWithin(0, used, used + this.pending);
      if (to - used > MAX_RECORD_BYTES + 1) throw recordTooLong(this.scanner);
      this.ended = final && !stopped;
      onChunk?.();
      capacity = store.capacity();
    } while (!this.ended && (block.count === 0 || capacity > 0));
    this.carried = records.bytes.subarray(records.size, records.size + this.pending);
    // A merge that has its top never comes back for them.
    if (!this.ended) accounts.found += this.pending;
  }

  /** For a scan that has added the records from `first` on, and `added` bytes of a missing line end. */
  private account({ records, count }: Block, first: number, added: number): void {
    const { scanner } = this;
    const { accounts } = this.job;
    accounts.found += records.lengthOf(first, count) + (count - first) * accounts.lineEndBytes;
    accounts.added += added;
    if (scanner.punctuation === undefined) return;
    accounts.drop('JSON punctuation', scanner.punctuation);
    scanner.punctuation = 0;
  }

  /** An unfinished record is scanned again from its start, so reads double to keep that linear. */
  private async read({ records }: Block, capacity: number, least: number = this.pending): Promise<void> {
    const { input, pending } = this;
    const { blockBytes, nativeBlockBytes } = this.job;
    const chunk = Math.min(
      this.native && capacity > 0 ? Math.max(capacity, nativeBlockBytes) : blockBytes,
      FIRST_READ + Math.max(input.bytesRead, input.size ?? 0),
      this.maxChunk,
    );
    const wanted = Math.min(Math.max(chunk, least), MAX_RECORD_BYTES + LINE_END_ROOM - least);
    const start = records.size + pending;
    const bytes = records.reserve(pending + wanted + LINE_END_ROOM, pending);
    const count = await input.read(bytes.subarray(start, start + wanted));
    this.pending += count;
    this.inputEnded = count < wanted;
  }

  private async scan(block: Block, stretch: Stretch): Promise<number> {
    const { background, blockBytes } = this.job;
    const { from, to, final } = stretch;
    if (this.native === undefined && to - from >= Math.min(FIRST_READ, blockBytes))
      this.native = block.lines ? null : await nativeScanOf(this.scanner, this.job.accounts);
    const { native } = this;
    if (!native) return this.scanner.scan(block, from, to, final);
    return background.run((context: Context): Steps<number> => native.scan(block, stretch, context));
  }
}

async function nativeScanOf(scanner: Scanner, accounts: Accounts): Promise<NativeScan | null> {
  const files = scanner.planner && services()?.files;
  return files ? new (await import('../scan/native-scan')).NativeScan(files, scanner, scanner.planner, accounts) : null;
}
