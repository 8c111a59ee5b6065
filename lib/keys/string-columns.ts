import type { Room } from '../base/room';
import type { Steps } from '../base/steps';
import type { Column } from '../kernel/types';
import { endOfDigits, isDigit, skipLeadingZeros, ZERO } from '../order/strings';
import type { ResolvedOrder } from '../order/types';
import { ByteKeys } from './byte-keys';

/** From this length a call into the engine's encoder beats a loop. */
const MIN_ENCODER_LENGTH: number = 48;
/** Room for the last string's worst case, so that plain ASCII never grows the buffer. */
const SLACK: number = 1024;

const encoder: InstanceType<typeof TextEncoder> = new TextEncoder();

/** Byte strings that sort as the strings do. `totalLength` is their length in all. */
export function* stringColumns(
  values: readonly unknown[],
  totalLength: number,
  { collation, ignoreCase, descending }: ResolvedOrder,
  room: Room,
): Steps<Column[]> {
  function* encode(write: (text: string, keys: ByteKeys) => void, expectedBytes: number): Steps<Column> {
    const keys = new ByteKeys(values.length, expectedBytes + SLACK, room);
    yield* keys.fill(values, ignoreCase ? (text: string): void => write(text.toLowerCase(), keys) : write);
    return keys.column(descending);
  }

  if (collation !== 'natural')
    return [yield* encode(collation === 'utf16' ? writeUnits : writeCodePoints, totalLength)];
  let leadingZeros = false;
  const writeRuns = (text: string, keys: ByteKeys): void => {
    if (writeNatural(text, keys)) leadingZeros = true;
  };
  const columns = [yield* encode(writeRuns, totalLength + 4 * values.length)];
  // Only leading zeros can make different strings tie.
  if (leadingZeros) columns.push(yield* encode(writeCodePoints, totalLength));
  return columns;
}

/** Each UTF-16 code unit as UTF-8 would write a character of that value. */
function writeUnits(text: string, keys: ByteKeys): void {
  const ascii = writeAscii(text, keys);
  if (ascii === text.length) return;
  const bytes = keys.reserve(3 * (text.length - ascii));
  for (let i = ascii; i < text.length; i++) keys.size = writeCharacter(text.charCodeAt(i), bytes, keys.size);
}

/** UTF-8, except that a lone surrogate keeps its own value. */
function writeCodePoints(text: string, keys: ByteKeys): void {
  const ascii = writeAscii(text, keys);
  if (ascii === text.length) return;
  const bytes = keys.reserve(3 * (text.length - ascii));
  for (let i = ascii; i < text.length; i++) {
    const code = text.codePointAt(i) as number;
    keys.size = writeCharacter(code, bytes, keys.size);
    if (code > 0xffff) i++;
  }
}

/** A run of digits becomes '0', its length and its digits, without leading zeros. Says whether it dropped any. */
function writeNatural(text: string, keys: ByteKeys): boolean {
  const bytes = keys.reserve(3 * text.length);
  let dropped = false;
  for (let i = 0; i < text.length;) {
    const code = text.codePointAt(i) as number;
    if (isDigit(code)) {
      const end = endOfDigits(text, i);
      const start = skipLeadingZeros(text, i, end);
      dropped ||= start > i;
      bytes[keys.size++] = ZERO;
      keys.writeLength(end - start);
      for (i = start; i < end; i++) bytes[keys.size++] = text.charCodeAt(i);
    } else {
      keys.size = writeCharacter(code, bytes, keys.size);
      i += code > 0xffff ? 2 : 1;
    }
  }
  return dropped;
}

/** Writes the ASCII that the text starts with, and counts it. */
function writeAscii(text: string, keys: ByteKeys): number {
  const { length } = text;
  const bytes = keys.reserve(length);
  const start = keys.size;
  let count = 0;
  // All of it fits in `length` bytes only if it is ASCII.
  if (length >= MIN_ENCODER_LENGTH && encoder.encodeInto(text, bytes.subarray(start, start + length)).read === length) {
    count = length;
  }
  for (; count < length; count++) {
    const code = text.charCodeAt(count);
    if (code >= 0x80) break;
    bytes[start + count] = code;
  }
  keys.size = start + count;
  return count;
}

export function writeCharacter(code: number, bytes: Uint8Array, at: number): number {
  if (code < 0x80) {
    bytes[at] = code;
    return at + 1;
  }
  const trailing = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  bytes[at++] = (0xff80 >> trailing) | (code >> (6 * trailing));
  for (let shift = 6 * (trailing - 1); shift >= 0; shift -= 6) bytes[at++] = 0x80 | ((code >> shift) & 0x3f);
  return at;
}
