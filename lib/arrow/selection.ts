// Some rows of a column, in a new order, and the gathers that fetch their buffers.
import type { Arena } from '../base/arena';
import { NO_BYTES, NO_INDEXES } from '../base/bytes';
import { ELEMENT_SLICE, inSlices, ITEM_SLICE, type Steps } from '../base/steps';
import type { TypedArray } from '../base/typed-arrays';
import { services } from '../kernel/addon-choice';
import { allocateResult } from '../kernel/memory';
import type { Context, Selecting, Takes } from '../kernel/types';
import { countUp } from '../sort/merge-sort';
import { jsTakes } from './js-takes';
import {
  bitAt,
  bytesIn,
  type ChunkedColumn,
  type Data,
  malformed,
  perColumn,
  sizeOf,
  TypeId,
  validityOf,
} from './layout';

/** An async call gathers on the main thread, as a user's buffer could be detached under any other. */
const BYTES_PER_SLICE = 1 << 18;
const MAX_OFFSET = 2 ** 32 - 1;
/** The search for a row's chunk starts at that of the first row in its block. */
const BLOCK_BITS = 7;

/** Place i has row `rows[i]` of chunk `chunkOf[i]`. */
export interface Selection {
  /** Empty where there is one chunk. */
  readonly chunkOf: Uint32Array;
  readonly rows: Uint32Array;
  /** A clear bit marks a place that is not to be read, as under a null parent, where a child may have no row. */
  readonly valid?: Uint8Array | undefined;
}

/** Each row's range in its chunk's bytes or child. */
export interface Ranges {
  readonly starts: Uint32Array;
  readonly lengths: Uint32Array;
}

const boundariesOf = perColumn(({ chunks }) => {
  const firsts = new Uint32Array(chunks.length + 1);
  const blockAfter = (rows: number): number => Math.ceil(rows / 2 ** BLOCK_BITS);
  const chunkOfBlock = new Uint32Array(blockAfter(sizeOf(chunks)));
  chunks.forEach(({ length }, i) => {
    firsts[i + 1] = firsts[i] + length;
    chunkOfBlock.fill(i, blockAfter(firsts[i]), blockAfter(firsts[i + 1]));
  });
  return { firsts, chunkOfBlock };
});

/** From indexes into all the chunks' rows, end to end. */
export function* select(indexes: Uint32Array, column: ChunkedColumn, arena: Arena): Steps<Selection> {
  if (column.chunks.length === 1) return { chunkOf: NO_INDEXES, rows: indexes };
  const { firsts, chunkOfBlock } = boundariesOf(column);
  const selection = newSelection(indexes.length, arena);
  yield* inSlices(0, indexes.length, ELEMENT_SLICE, (from, to) =>
    locate(indexes, firsts, chunkOfBlock, selection, from, to),
  );
  return selection;
}

export function newSelection(size: number, arena: Arena): Selection {
  return { chunkOf: arena.borrow(Uint32Array, size), rows: arena.borrow(Uint32Array, size) };
}

function locate(
  indexes: Uint32Array,
  firsts: Uint32Array,
  chunkOfBlock: Uint32Array,
  { chunkOf, rows }: Selection,
  from: number,
  to: number,
): void {
  for (let i = from; i < to; i++) {
    const index = indexes[i];
    let chunk = chunkOfBlock[index >>> BLOCK_BITS];
    while (firsts[chunk + 1] <= index) chunk++;
    // Read before any store, which a load may have to wait for.
    const first = firsts[chunk];
    chunkOf[i] = chunk;
    rows[i] = index - first;
  }
}

/** Gathers one column's buffers. Nothing is read for a row that is null. */
export class Gatherer {
  readonly size: number;
  /** The selection's, and after `takeValidity` the column's too. Empty where every place is read. */
  valid: Uint8Array;
  /** The chunks that a gather is given, and each place's among them. */
  private readonly chunks: readonly Data[];
  private readonly chunkOf: Uint32Array;

  constructor(
    readonly column: ChunkedColumn,
    readonly selection: Selection,
    readonly context: Context,
  ) {
    this.size = selection.rows.length;
    this.valid = selection.valid ?? NO_BYTES;
    // A few rows must not pay for every chunk.
    const isFew = this.size < column.chunks.length;
    this.chunks = isFew ? Array.from(selection.chunkOf, (chunk) => column.chunks[chunk]) : column.chunks;
    this.chunkOf = isFew ? selection.chunkOf.map((_, place) => place) : selection.chunkOf;
  }

  isValid(place: number): boolean {
    return this.valid.length === 0 || bitAt(this.valid, place) === 1;
  }

  chunkAt(place: number): number {
    return this.selection.chunkOf.length > 0 ? this.selection.chunkOf[place] : 0;
  }

  /** The result's bitmap, which is empty where no chunk has a null. */
  *takeValidity(): Steps<Uint8Array> {
    return this.chunks.some(validityOf) ? (this.valid = yield* this.bits(validityOf)) : NO_BYTES;
  }

  /** A chunk without the bitmap has all ones. */
  *bits(bitsOf: (data: Data) => TypedArray | undefined): Steps<Uint8Array> {
    const { chunks } = this;
    const firstBits = Float64Array.from(chunks, (data) => (bitsOf(data) ? data.offset : -1));
    const out = new Uint8Array(8 * Math.ceil(this.size / 64));
    yield* this.run(bitsOf, 1, 'too few bits', (takes, selecting) => takes.bits(...selecting, firstBits, out));
    return out;
  }

  /** Fills `out`, which has the same number of bytes for each row. */
  *values<T extends TypedArray>(bufferOf: (data: Data) => TypedArray | undefined, out: T): Steps<T> {
    const bytes = bytesIn(out);
    const width = bytes.length / this.size;
    yield* this.run(bufferOf, width, 'too few values', (takes, selecting) => takes.values(...selecting, width, bytes));
    return out;
  }

  *ranges(limitOf: (data: Data) => number): Steps<Ranges> {
    const { chunks } = this;
    const limits = Float64Array.from(chunks, (data) => Math.min(limitOf(data), MAX_OFFSET));
    const width = hasLargeOffsets(this.column.chunks[0]) ? 8 : 4;
    const { chunkOf: starts, rows: lengths } = newSelection(this.size, this.context.arena);
    yield* this.run(
      (data) => data.valueOffsets,
      width,
      'an offset that points outside its buffer',
      (takes, selecting) => takes.ranges(...selecting, width, limits, starts, lengths),
    );
    return { starts, lengths };
  }

  *bytes(starts: Uint32Array, offsets: Uint32Array): Steps<Uint8Array> {
    const out = allocateResult(Uint8Array, offsets[this.size]);
    yield* this.run(
      (data) => data.values,
      out.length / this.size,
      'too few bytes',
      (takes, selecting) => takes.bytes(...selecting, offsets, out),
      starts,
    );
    return out;
  }

  private *run(
    bufferOf: (data: Data) => TypedArray | undefined,
    width: number,
    problem: string,
    take: (takes: Takes, selecting: Selecting) => boolean,
    rows: Uint32Array = this.selection.rows,
  ): Steps {
    const { column, chunks, chunkOf, context, size } = this;
    if (size === 0) return;
    const native = services();
    const buffers = chunks.map((data) => bytesIn(bufferOf(data)));
    // Each slice passes every chunk, so it has at least as many rows.
    const slice = context.background
      ? 8 * Math.ceil(Math.max(BYTES_PER_SLICE / Math.max(width, 16), buffers.length) / 8)
      : size;
    const threads = native?.threadsFor(slice, context) ?? 1;
    const sound = yield* inSlices(0, size, slice, (from, to) =>
      take(native?.takes ?? jsTakes, [threads, buffers, chunkOf, rows, this.valid, from, to]),
    );
    if (!sound) throw malformed(column, problem);
    yield;
  }
}

export function hasLargeOffsets({ type: { typeId } }: Data): boolean {
  return typeId === TypeId.LargeBinary || typeId === TypeId.LargeUtf8 || typeId === TypeId.LargeList;
}

export function eachPlace(size: number, visit: (place: number) => void): Steps<unknown> {
  return inSlices(0, size, 4 * ITEM_SLICE, (from, to) => {
    for (let place = from; place < to; place++) visit(place);
  });
}

export function* bitmapOf(size: number, isSet: (place: number) => boolean, arena: Arena): Steps<Uint8Array> {
  const bits = arena.borrowZeros(Uint8Array, Math.ceil(size / 8));
  yield* eachPlace(size, (place) => (bits[place >>> 3] |= +isSet(place) << (place & 7)));
  return bits;
}

/** Rows that are missing will not be read. */
export function* selectAll({ chunks }: ChunkedColumn, missing: Uint8Array | undefined, arena: Arena): Steps<Selection> {
  const selection =
    chunks.length === 1
      ? { chunkOf: NO_INDEXES, rows: arena.borrow(Uint32Array, chunks[0].length) }
      : newSelection(sizeOf(chunks), arena);
  for (let chunk = 0, first = 0; chunk < chunks.length; first += chunks[chunk++].length) {
    selection.chunkOf.fill(chunk, first, first + chunks[chunk].length);
    yield* countUp(selection.rows.subarray(first), chunks[chunk].length);
  }
  return { ...selection, valid: missing && (yield* bitmapOf(missing.length, (row) => missing[row] === 0, arena)) };
}

/** Gives the place in the target after the copy. */
export function* copyInSlices(source: Uint8Array, target: Uint8Array, at: number): Steps<number> {
  const native = services();
  yield* inSlices(0, source.length, 16 * BYTES_PER_SLICE, (from, to) => {
    const part = source.subarray(from, to);
    // The engine copies to shared memory, which an arena may lend, a byte at a time.
    if (native) native.copy(part, target.subarray(at + from, at + from + part.length), 1);
    else target.set(part, at + from);
  });
  yield;
  return at + source.length;
}
