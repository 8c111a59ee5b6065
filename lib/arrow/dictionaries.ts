// The dictionaries of a column's chunks, which may be one, may grow from chunk to chunk, or may have nothing in common.
import type { TypedArray } from '../base/typed-arrays';
import { type ChunkedColumn, type Data, malformed, perColumn, type Vector } from './layout';
import type { Gatherer } from './selection';

export const dictionariesOf = perColumn((column) => new Dictionaries(column));

export class Dictionaries {
  /** The values of them all, end to end. A row's code is its value's index here. */
  readonly values: ChunkedColumn;
  /** One that serves every chunk's indexes as they are. */
  readonly common: Vector | undefined;
  /** For each chunk, the code of its dictionary's first value, and the number of its values. */
  private readonly firstCodes: Uint32Array;
  private readonly lengths: Uint32Array;

  constructor(readonly column: ChunkedColumn) {
    const chunks: Data[] = [];
    const firstCodes = new Map<Vector | undefined, number>();
    let [total, size, start] = [0, 0, 0];
    let longest: Vector | undefined;
    let count = 0;
    for (const { dictionary } of column.chunks) {
      if (firstCodes.has(dictionary) || !dictionary?.length) continue;
      // A delta dictionary starts with the chunks of the one before it.
      if (!longest || !startAlike(dictionary.data, longest.data)) {
        [start, size, longest] = [total, 0, undefined];
        count++;
      }
      firstCodes.set(dictionary, start);
      if (dictionary.length <= size) continue;
      for (const data of dictionary.data.slice(longest?.data.length ?? 0)) chunks.push(data);
      [total, size, longest] = [start + dictionary.length, dictionary.length, dictionary];
    }
    this.values = { name: column.name, chunks };
    this.common = count === 1 ? longest : undefined;
    this.firstCodes = Uint32Array.from(column.chunks, ({ dictionary }) => firstCodes.get(dictionary) ?? 0);
    this.lengths = Uint32Array.from(column.chunks, ({ dictionary }) => dictionary?.length ?? 0);
  }

  /** From the indexes that the gatherer has fetched. A null gets 0. */
  writeCodes(indexes: TypedArray, gatherer: Gatherer, codes: Uint32Array, from: number, to: number): void {
    const { firstCodes, lengths } = this;
    if (indexes.BYTES_PER_ELEMENT === 8)
      for (let i = from; i < to; i++) codes[i] = indexes[i] >= 0 && indexes[i] < 2 ** 32 ? Number(indexes[i]) : -1;
    // The engine converts any width in one loop. A negative index becomes a huge one.
    else codes.set(indexes.subarray(from, to) as Int32Array, from);
    const { chunkOf } = gatherer.selection;
    for (let i = from; (i = shiftCodes(codes, chunkOf, firstCodes, lengths, i, to)) < to; i++) {
      if (gatherer.isValid(i))
        throw malformed(
          this.column,
          `the index ${indexes[i]}, which is outside its dictionary of ${lengths[gatherer.chunkAt(i)]} values`,
        );
    }
  }
}

function startAlike(a: readonly Data[], b: readonly Data[]): boolean {
  for (let i = Math.min(a.length, b.length) - 1; i >= 0; i--) if (a[i] !== b[i]) return false;
  return true;
}

/** Gives `to`, or the place of an index that is outside its dictionary. */
function shiftCodes(
  codes: Uint32Array,
  chunkOf: Uint32Array,
  firstCodes: Uint32Array,
  lengths: Uint32Array,
  from: number,
  to: number,
): number {
  const hasChunks = chunkOf.length > 0;
  for (let i = from; i < to; i++) {
    const chunk = hasChunks ? chunkOf[i] : 0;
    if (codes[i] >= lengths[chunk]) return i;
    codes[i] += firstCodes[chunk];
  }
  return to;
}
