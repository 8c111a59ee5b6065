import { CASE_BIT, isDigit, isLetter, skipDigits, ZERO } from '../ascii';
import { SpanList } from '../engine/span-list';

const LONG_RUN: number = 255;
const END: number = 0;
const ESCAPE: number = 1;

/** Tables that change the case of ASCII letters. */
export const SAME_CASE: Uint8Array = new Uint8Array(256).map((_: number, byte: number): number => byte);
export const UPPER_CASE: Uint8Array = SAME_CASE.map((byte: number): number =>
  isLetter(byte) ? byte & ~CASE_BIT : byte,
);
export const LOWER_CASE: Uint8Array = SAME_CASE.map((byte: number): number =>
  isLetter(byte) ? byte | CASE_BIT : byte,
);

/**
 * Builds each record's key: bytes that sort as the record should. No field's bytes are a prefix of another value's,
 * so fields can follow each other, and inverting one reverses its order.
 */
export class KeyWriter extends SpanList {
  private keyStart: number = 0;
  private partStart: number = -1;

  /** A key in parts is for CollatedOrdering. */
  begin(inParts: boolean): void {
    this.keyStart = this.size;
    this.partStart = -1;
    if (inParts) this.beginPart();
  }

  end(): void {
    if (this.partStart >= 0) this.endPart();
    this.add(this.keyStart, this.size);
  }

  byte(byte: number): void {
    this.reserve(1)[this.size++] = byte;
  }

  /** A whole number from 0, in `width` bytes. */
  unsigned(value: number, width: number): void {
    const bytes = this.reserve(width);
    for (let i = width - 1; i >= 0; i--, value = Math.floor(value / 256)) bytes[this.size + i] = value;
    this.size += width;
  }

  /** Not NaN. The zeros tie. */
  double(value: number): void {
    this.reserve(8);
    this.view.setFloat64(this.size, Math.abs(value));
    this.bytes[this.size] |= 0x80;
    this.size += 8;
    if (value < 0) this.invertFrom(this.size - 8);
  }

  invertFrom(start: number): void {
    const { bytes, size } = this;
    for (let i = start; i < size; i++) bytes[i] ^= 0xff;
  }

  /** In bytewise order. */
  text(source: Uint8Array, start: number, end: number, cases: Uint8Array): void {
    this.escaped(source, start, end, cases);
    this.bytes[this.size++] = END;
  }

  /** In the library's natural order. A run of digits becomes '0', its length and its digits; the text breaks ties. */
  naturalText(source: Uint8Array, start: number, end: number, cases: Uint8Array): void {
    for (let at = start; at < end;) {
      const from = at;
      while (at < end && !isDigit(source[at])) at++;
      this.escaped(source, from, at, cases);
      const runEnd = skipDigits(source, at, end);
      if (runEnd === at) break;
      while (at < runEnd - 1 && source[at] === ZERO) at++;
      this.unsigned(256 * ZERO + Math.min(runEnd - at, LONG_RUN), 2);
      if (runEnd - at >= LONG_RUN) this.unsigned(runEnd - at, 4);
      this.escaped(source, at, runEnd, cases);
      at = runEnd;
    }
    this.byte(END);
    this.text(source, start, end, cases);
  }

  /** Ends a part of bytes, writes the text as a part of its own, and begins the next. */
  collatedText(source: Uint8Array, start: number, end: number, cases: Uint8Array): void {
    this.endPart();
    this.beginPart();
    const bytes = this.reserve(end - start);
    for (let i = start; i < end; i++) bytes[this.size++] = cases[source[i]];
    this.endPart();
    this.beginPart();
  }

  /** Leaves room for one more byte. */
  private escaped(source: Uint8Array, start: number, end: number, cases: Uint8Array): void {
    let bytes = this.reserve(end - start + 1);
    let { size } = this;
    for (let i = start; i < end; i++) {
      const byte = cases[source[i]];
      if (byte <= ESCAPE) {
        this.size = size;
        bytes = this.reserve(end - i + 2);
        bytes[size++] = ESCAPE;
      }
      bytes[size++] = byte;
    }
    this.size = size;
  }

  /** A part is its length in four bytes, then its contents. */
  private beginPart(): void {
    this.unsigned(0, 4);
    this.partStart = this.size;
  }

  private endPart(): void {
    this.view.setUint32(this.partStart - 4, this.size - this.partStart);
  }
}
