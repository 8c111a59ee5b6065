import type { Room } from '../base/room';
import { inSlices, ITEM_SLICE, type Steps } from '../base/steps';
import type { Column } from '../kernel/types';
import type { ResolvedOrder } from '../order/types';
import { ByteKeys, copyBudget, writeLength } from './byte-keys';

/** 64-bit words where they all fit, else byte strings. Undefined where those would be too large. */
export function* bigintColumn(values: readonly unknown[], order: ResolvedOrder, room: Room): Steps<Column | undefined> {
  const signed = room.borrow(BigInt64Array, values.length);
  if (yield* inSlices(0, values.length, ITEM_SLICE, fillSigned.bind(undefined, values, signed))) {
    return { values: signed, order };
  }
  const unsigned = new BigUint64Array(signed.buffer, signed.byteOffset, signed.length);
  if (yield* inSlices(0, values.length, ITEM_SLICE, fillUnsigned.bind(undefined, values, unsigned))) {
    return { values: unsigned, order };
  }
  const keys = new ByteKeys(values.length, 20 * values.length, room);
  const budget = copyBudget(values.length);
  const fitted = yield* keys.fill(values, (value: bigint): boolean => {
    writeBigInt(value, keys);
    return keys.size <= budget;
  });
  return fitted ? keys.column(order.descending) : undefined;
}

// Two functions, because V8 compiles asIntN and asUintN to machine words only where it sees which is called.
function fillSigned(values: readonly unknown[], words: BigInt64Array, from: number, to: number): boolean {
  for (let i = from; i < to; i++) {
    const value = (values[i] ?? 0n) as bigint;
    if (BigInt.asIntN(64, value) !== value) return false;
    words[i] = value;
  }
  return true;
}

function fillUnsigned(values: readonly unknown[], words: BigUint64Array, from: number, to: number): boolean {
  for (let i = from; i < to; i++) {
    const value = (values[i] ?? 0n) as bigint;
    if (BigInt.asUintN(64, value) !== value) return false;
    words[i] = value;
  }
  return true;
}

/** The sign, the magnitude's length and its bytes. All but the sign is inverted in a negative number. */
function writeBigInt(value: bigint, keys: ByteKeys): void {
  const hex = value.toString(16);
  const negative = hex[0] === '-';
  let digit = negative ? 1 : 0;
  const digits = hex.length - digit;
  const bytes = keys.reserve(7 + (digits >> 1));
  bytes[keys.size++] = negative ? 0 : 1;
  const start = keys.size;
  keys.size = writeLength((digits + 1) >> 1, bytes, start);
  if (digits % 2 === 1) bytes[keys.size++] = hexValue(hex, digit++);
  for (; digit < hex.length; digit += 2) bytes[keys.size++] = (hexValue(hex, digit) << 4) | hexValue(hex, digit + 1);
  if (negative) for (let i = start; i < keys.size; i++) bytes[i] ^= 0xff;
}

function hexValue(hex: string, index: number): number {
  const code = hex.charCodeAt(index);
  return (code & 15) + 9 * (code >> 6);
}
