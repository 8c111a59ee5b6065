import { ELEMENT_SLICE, inSlices, type Steps } from '../../base/steps';
import { bitsOf, type IntArray, isShared, lengthOf, type TypedArray } from '../../base/typed-arrays';
import type { NumberOrder } from '../types';
import { NumberBits } from './number-bits';
import { snapshot } from './snapshot';
import { PairSorter } from './sort-pairs';
import { countingSort, sortWords } from './sort-words';

/** Below these lengths the tables of a radix or counting sort cost more than the built-in sort of the words. */
const MIN_RADIX_LENGTH: number = 128;
const MAX_BINS_PER_WORD: number = 16;

/**
 * Elements that tie without being identical (NaNs, and the two zeros on request) are set aside in their order.
 * The rest are rewritten as words, sorted, and rewritten back.
 */
export function* sortNumbers(values: TypedArray, order: NumberOrder): Steps {
  if (isShared(values)) {
    const copy = snapshot(values);
    yield* sortNumbers(copy, order);
    return bitsOf(values).set(bitsOf(copy));
  }
  const numbers = new NumberBits(values, order);
  const { bits } = numbers;
  // All that could fail for lack of memory comes before the first write.
  const narrow = bits.BYTES_PER_ELEMENT < 4;
  const bins = 256 ** bits.BYTES_PER_ELEMENT;
  const counts = narrow && bins <= MAX_BINS_PER_WORD * bits.length ? new Uint32Array(bins) : undefined;
  const scratch = new Int32Array(narrow ? 0 : bits.length);

  let from = 0;
  let to = lengthOf(values);
  if (numbers.nansTie) {
    const nans = yield* setAside(numbers, from, to, numbers.nansFirst, 'nan');
    if (numbers.nansFirst) from += nans;
    else to -= nans;
  }
  const zeros = numbers.zerosTie ? yield* setAside(numbers, from, to, false, 'zero') : 0;
  to -= zeros;

  yield* inSlices(from, to, ELEMENT_SLICE, (start: number, end: number): void => numbers.encode(start, end));
  if (numbers.wide) yield* new PairSorter(bits as Int32Array, scratch, true).sort(from, to);
  else yield* sortSingles(bits.subarray(from, to), scratch, counts);
  yield* inSlices(from, to, ELEMENT_SLICE, (start: number, end: number): void => numbers.decode(start, end));

  if (zeros > 0) yield* insertZeros(numbers, from, to, zeros);
}

function* sortSingles(words: IntArray, scratch: Int32Array, counts: Uint32Array | undefined): Steps {
  if (counts) yield* countingSort(words, counts);
  else if (words instanceof Int32Array && words.length >= MIN_RADIX_LENGTH) yield* sortWords(words, scratch);
  else words.sort();
}

/** Moves the matching elements, in their order, to one end of [from, to), and counts them. */
function* setAside(
  numbers: NumberBits,
  from: number,
  to: number,
  toFront: boolean,
  what: 'nan' | 'zero',
): Steps<number> {
  const edge = toFront ? from : to - 1;
  const step = toFront ? 1 : -1;
  let count = 0;
  yield* inSlices(0, to - from, ELEMENT_SLICE, (start: number, end: number): void => {
    for (let i = start; i < end; i++) {
      const index = edge + i * step;
      if (what === 'nan' ? numbers.isNan(index) : numbers.isZero(index)) swap(numbers, index, edge + count++ * step);
    }
  });
  return count;
}

/** Rotates the zeros that follow the sorted [from, to) into their place in it. */
function* insertZeros(numbers: NumberBits, from: number, to: number, zeros: number): Steps {
  let place = from;
  for (let limit = to; place < limit;) {
    const middle = Math.floor((place + limit) / 2);
    if (numbers.highWord(middle) < 0) place = middle + 1;
    else limit = middle;
  }
  yield* reverse(numbers, place, to);
  yield* reverse(numbers, to, to + zeros);
  yield* reverse(numbers, place, to + zeros);
}

function reverse(numbers: NumberBits, from: number, to: number): Steps<boolean> {
  return inSlices(0, Math.floor((to - from) / 2), ELEMENT_SLICE, (start: number, end: number): void => {
    for (let i = start; i < end; i++) swap(numbers, from + i, to - 1 - i);
  });
}

function swap({ bits, wide }: NumberBits, a: number, b: number): void {
  const stride = wide ? 2 : 1;
  for (let part = 0; part < stride; part++) {
    const held = bits[a * stride + part];
    bits[a * stride + part] = bits[b * stride + part];
    bits[b * stride + part] = held;
  }
}
