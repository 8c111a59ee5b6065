import { onAbort } from '../base/abort';
import { arena, workingArray } from '../base/arena';
import type { Steps } from '../base/steps';
import { elementType, lengthOf, type TypedArray, viewAs } from '../base/typed-arrays';
import { ThreadGate } from './thread-gate';
import type { ByteStrings, Column, InstructionSet, Kernel, NumberColumn, NumberOrder, Run, Tally } from './types';

type Argument = TypedArray | number | undefined;
type Done = (error?: Error) => void;
/** It runs on libuv's pool where `control` and `done` are given. src-native/addon/jobs.h lists the rest. */
type Job = (
  isa: number,
  threads: number,
  control: Uint8Array | undefined,
  done: Done | undefined,
  ...rest: Argument[]
) => void;

/** The exports of src-native/addon/addon.cc. `isa` is a place in CEILINGS. */
export interface Addon {
  isaName(isa: number): InstructionSet;
  prepare(array: TypedArray): void;
  claim(buffer: SharedArrayBuffer): void;
  discard(bytes: Uint8Array): void;
  sort: Job;
  argsort: Job;
  between: Job;
  gather: Job;
}

/** Fewer items than this take less time to sort than to hand to another thread and back. */
const MIN_BACKGROUND_ITEMS: number = 4096;
/** The same as in src-native/sort/context.h. */
const MIN_ITEMS_PER_THREAD: number = 100_000;

export const CEILINGS: readonly string[] = ['', 'scalar', 'neon', 'avx2', 'avx512'];

// The same bits as in src-native/sort/numbers.h.
const enum Flag {
  Descending = 1,
  Unsigned = 2,
  Float = 4,
  NanFirst = 8,
  NanIeee = 16,
  ZerosEqual = 32,
}

export class NativeKernel implements Kernel {
  private readonly gate: ThreadGate;

  constructor(
    private readonly addon: Addon,
    private readonly isa: number,
    private readonly maxThreads: number,
  ) {
    this.gate = new ThreadGate(maxThreads);
  }

  *sort(values: TypedArray, order: NumberOrder, run: Run): Steps {
    if (!run.background || values.length < MIN_BACKGROUND_ITEMS) return this.sortNow(values, order, run);
    yield this.inBackground(this.addon.sort, values.length, run, [passable(values), flagsOf(values, order)]);
  }

  sortNow(values: TypedArray, order: NumberOrder, run: Run): void {
    this.addon.sort(this.isa, this.threadsFor(run), undefined, undefined, passable(values), flagsOf(values, order));
  }

  *argsort(columns: readonly Column[], order: Uint32Array, ties: Uint8Array | undefined, run: Run): Steps {
    const rest: Argument[] = [order, ties];
    for (const column of columns) {
      if ('values' in column) rest.push(passable(column.values), flagsOf(column.values, column.order), undefined);
      else rest.push(column.bytes, column.descending ? Flag.Descending : 0, column.spans);
    }
    if (run.background && order.length >= MIN_BACKGROUND_ITEMS)
      yield this.inBackground(this.addon.argsort, order.length, run, rest);
    else this.addon.argsort(this.isa, this.threadsFor(run), undefined, undefined, ...rest);
  }

  between({ values, order }: NumberColumn, low: number, high: number, indexes: Uint32Array): Tally {
    const counts = workingArray(Uint32Array, 2);
    this.addon.between(
      this.isa,
      1,
      undefined,
      undefined,
      passable(values),
      flagsOf(values, order),
      low,
      high,
      indexes,
      counts,
    );
    return { below: counts[0], inside: counts[1] };
  }

  gather(source: ByteStrings, order: Uint32Array, suffix: Uint8Array, target: ByteStrings): number {
    const count = workingArray(Uint32Array, 1);
    this.addon.gather(
      this.isa,
      1,
      undefined,
      undefined,
      source.bytes,
      source.spans,
      order,
      suffix,
      target.bytes,
      target.spans,
      count,
    );
    return count[0];
  }

  prepare(array: TypedArray): void {
    this.addon.prepare(passable(array));
  }

  /**
   * V8 starts a full garbage collection after 64 MB of new ArrayBuffers, which on a heap of millions of records costs
   * many times the sort. It does not count shared ones, nor hurry to free them, so their pages are given back by hand.
   */
  lend(bytes: number): ArrayBufferLike | undefined {
    if (process.platform !== 'linux' || typeof SharedArrayBuffer !== 'function') return undefined;
    const memory = new Uint8Array(new SharedArrayBuffer(bytes));
    this.addon.claim(memory.buffer);
    this.addon.prepare(memory);
    arena.onLeave((): void => this.addon.discard(memory));
    return memory.buffer;
  }

  private threadsFor(run: Run): number {
    return Math.min(run.threads, this.maxThreads);
  }

  private inBackground(job: Job, items: number, run: Run, rest: Argument[]): Promise<void> {
    const signal = run.background?.signal;
    const useful = Math.max(1, Math.min(run.threads, Math.floor(items / MIN_ITEMS_PER_THREAD)));
    return this.gate.admit(useful, async (threads: number): Promise<void> => {
      if (signal?.aborted) return;
      const control = new Uint8Array(1);
      const forget = onAbort(signal, (): unknown => Atomics.store(control, 0, 1));
      await new Promise<void>((resolve: () => void, reject: Done): void => {
        job(this.isa, threads, control, (error?: Error): void => (error ? reject(error) : resolve()), ...rest);
      }).finally(forget);
    });
  }
}

/** Node-API before Node 24.13.1 does not know Float16Array. */
function passable(values: TypedArray): TypedArray {
  return elementType(values).name === 'Float16Array' ? viewAs(Uint16Array, values, lengthOf(values)) : values;
}

function flagsOf(values: TypedArray, order: NumberOrder): number {
  const { format } = elementType(values);
  return (
    (format === 'float' ? Flag.Float : format === 'unsigned' ? Flag.Unsigned : 0) |
    (order.descending ? Flag.Descending : 0) |
    (order.nan === 'first' ? Flag.NanFirst : order.nan === 'ieee' ? Flag.NanIeee : 0) |
    (order.zeros === 'equal' ? Flag.ZerosEqual : 0)
  );
}
