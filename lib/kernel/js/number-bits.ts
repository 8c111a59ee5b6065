import { bitsOf, elementType, HIGH, type IntArray, LOW, type TypedArray } from '../../base/typed-arrays';
import type { NumberOrder } from '../types';

const INFINITY_BITS: Readonly<Record<number, number>> = { 1: 0, 2: 0x7c00, 4: 0x7f800000, 8: 0x7ff00000 };

/**
 * A typed array as integers, and the reversible map from those to "words", whose signed order is the order wanted.
 * A 64-bit element is two words, of which the low one is also made to compare as signed.
 */
export class NumberBits {
  readonly bits: IntArray;
  readonly wide: boolean;
  readonly nansTie: boolean;
  readonly nansFirst: boolean;
  readonly zerosTie: boolean;
  private readonly magnitude: number;
  private readonly infinity: number;
  /** Flipped in a negative element: a float's magnitude bits, else none. */
  private readonly negativeHigh: number;
  private readonly negativeLow: number;
  /** Flipped in every element. */
  private readonly flipHigh: number;
  private readonly flipLow: number;

  constructor(values: TypedArray, order: NumberOrder) {
    const { width, format } = elementType(values);
    const float = format === 'float';
    const direction = order.descending ? -1 : 0;
    this.bits = bitsOf(values);
    this.wide = width === 8;
    this.nansTie = float && order.nan !== 'ieee';
    this.nansFirst = order.nan === 'first';
    this.zerosTie = float && order.zeros === 'equal';
    this.magnitude = -1 >>> (33 - 8 * Math.min(width, 4));
    this.infinity = INFINITY_BITS[width];
    this.negativeHigh = float ? this.magnitude : 0;
    this.negativeLow = float ? -1 : 0;
    this.flipHigh = (format === 'unsigned' ? ~this.magnitude : 0) ^ direction;
    this.flipLow = (1 << 31) ^ direction;
  }

  isNan(index: number): boolean {
    const magnitude = this.high(index) & this.magnitude;
    return magnitude > this.infinity || (magnitude === this.infinity && this.low(index) !== 0);
  }

  /** Much quicker than asking `isNan` of each. For floats only. */
  areFinite(from: number, to: number): boolean {
    const { bits, magnitude, infinity } = this;
    const stride = this.wide ? 2 : 1;
    for (let i = stride * from + (this.wide ? HIGH : 0); i < stride * to; i += stride) {
      if ((bits[i] & magnitude) >= infinity) return false;
    }
    return true;
  }

  /** Whether no word in [from, to) is less than the one before it. Needs them encoded. */
  wordsAscend(from: number, to: number): boolean {
    for (let i = from; i < to; i++) {
      const before = this.high(i - 1);
      const word = this.high(i);
      if (word < before || (word === before && this.low(i) < this.low(i - 1))) return false;
    }
    return true;
  }

  isZero(index: number): boolean {
    return (this.high(index) & this.magnitude) === 0 && this.low(index) === 0;
  }

  signBit(index: number): number {
    return this.high(index) >>> 31;
  }

  /** Needs the element to be a zero already. */
  setZero(index: number, signBit: number): void {
    this.bits[this.wide ? 2 * index + HIGH : index] = -signBit & ~this.magnitude;
  }

  highWord(index: number): number {
    const high = this.high(index);
    return high ^ ((high >> 31) & this.negativeHigh) ^ this.flipHigh;
  }

  /** Like the words, but the same for elements that tie, and so not reversible. */
  highKey(index: number): number {
    if (this.nansTie && this.isNan(index)) return this.nansFirst ? ~this.infinity - 1 : this.infinity + 1;
    return this.zerosTie && this.isZero(index) ? this.flipHigh : this.highWord(index);
  }

  lowKey(index: number): number {
    if (!this.wide || (this.nansTie && this.isNan(index))) return 0;
    if (this.zerosTie && this.isZero(index)) return this.flipLow;
    return this.low(index) ^ ((this.high(index) >> 31) & this.negativeLow) ^ this.flipLow;
  }

  compare(a: number, b: number): number {
    return this.highKey(a) - this.highKey(b) || this.lowKey(a) - this.lowKey(b);
  }

  encode(from: number, to: number): void {
    this.flip(from, to, 0);
  }

  decode(from: number, to: number): void {
    this.flip(from, to, this.flipHigh);
  }

  /** `signFix` recovers an element's sign from what is stored now. */
  private flip(from: number, to: number, signFix: number): void {
    const { bits, negativeHigh, negativeLow, flipHigh, flipLow } = this;
    if (!this.wide) {
      for (let i = from; i < to; i++) bits[i] ^= (((bits[i] ^ signFix) >> 31) & negativeHigh) ^ flipHigh;
      return;
    }
    for (let i = 2 * from; i < 2 * to; i += 2) {
      const high = bits[i + HIGH];
      const low = bits[i + LOW];
      const sign = (high ^ signFix) >> 31;
      bits[i + HIGH] = high ^ (sign & negativeHigh) ^ flipHigh;
      bits[i + LOW] = low ^ (sign & negativeLow) ^ flipLow;
    }
  }

  private high(index: number): number {
    return this.bits[this.wide ? 2 * index + HIGH : index];
  }

  private low(index: number): number {
    return this.wide ? this.bits[2 * index + LOW] : 0;
  }
}
