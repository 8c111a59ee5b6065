// Each writer turns text[from, to) into bytes that sort as it does, from bytes[at], and gives the place after them.
import { charCodeAt, writeCharacter } from '../base/text';
import { isDigit, ZERO } from '../order/strings';
import { writeLength } from './byte-keys';
import { type PrimaryWeights, Weight } from './primary-weights';

export interface TextWriter {
  readonly maxBytesPerUnit: number;
  write(text: string, from: number, to: number, bytes: Uint8Array, at: number): number;
}

/** A guess reads no further into a string than this. */
const MAX_GUESSED_UNITS: number = 160;

/** UTF-8, except that a lone surrogate keeps its own value. */
export const CODE_POINTS: TextWriter = {
  maxBytesPerUnit: 3,
  write(text: string, from: number, to: number, bytes: Uint8Array, at: number): number {
    for (let i = from; i < to; i++) {
      const code = codePointAt(text, i, to);
      at = writeCharacter(code, bytes, at);
      if (code > 0xffff) i++;
    }
    return at;
  },
};

/** A run of digits becomes '0' and its value. */
export class NaturalWriter implements TextWriter {
  readonly maxBytesPerUnit: number = 3;
  /** Only leading zeros can make different strings tie. */
  metLeadingZero: boolean = false;

  write(text: string, from: number, to: number, bytes: Uint8Array, at: number): number {
    for (let i = from; i < to;) {
      const code = codePointAt(text, i, to);
      if (isDigit(code)) {
        const end = endOfDigits(text, i, to);
        if (code === ZERO && end > i + 1) this.metLeadingZero = true;
        bytes[at] = ZERO;
        at = writeDigits(text, i, end, bytes, at + 1);
        i = end;
      } else {
        at = writeCharacter(code, bytes, at);
        i += code > 0xffff ? 2 : 1;
      }
    }
    return at;
  }
}

/** Bytes that sort nearly as a collator does. */
export class GuessWriter implements TextWriter {
  readonly maxBytesPerUnit: number = 5;

  constructor(private readonly table: PrimaryWeights) {}

  write(text: string, from: number, to: number, bytes: Uint8Array, at: number): number {
    const { weights, numeric } = this.table;
    to = Math.min(to, from + MAX_GUESSED_UNITS);
    for (let i = from; i < to; i++) {
      const unit = charCodeAt.call(text, i);
      const number = numeric && isDigit(unit);
      const weight = weights[number ? ZERO : unit];
      if (weight >= Weight.Least) at = writeCharacter(weight, bytes, at);
      else if (weight !== Weight.Ignored) at = writeCharacter(this.table.meet(number ? ZERO : unit), bytes, at);
      if (number) {
        const end = endOfDigits(text, i, to);
        at = writeDigits(text, i, end, bytes, at);
        i = end - 1;
      }
    }
    return at;
  }
}

/** A pair never reaches past `to`, where the next string begins. */
function codePointAt(text: string, index: number, to: number): number {
  const unit = charCodeAt.call(text, index);
  if ((unit & 0xfc00) !== 0xd800 || index + 1 === to) return unit;
  const low = charCodeAt.call(text, index + 1);
  return (low & 0xfc00) === 0xdc00 ? 0x10000 + ((unit & 0x3ff) << 10) + (low & 0x3ff) : unit;
}

function endOfDigits(text: string, index: number, to: number): number {
  while (index < to && isDigit(charCodeAt.call(text, index))) index++;
  return index;
}

/** Their count and then themselves, without leading zeros. */
function writeDigits(text: string, from: number, to: number, bytes: Uint8Array, at: number): number {
  while (from < to - 1 && charCodeAt.call(text, from) === ZERO) from++;
  at = writeLength(to - from, bytes, at);
  while (from < to) bytes[at++] = charCodeAt.call(text, from++);
  return at;
}
