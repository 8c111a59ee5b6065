import { invert, writeLength } from './lengths';

export function maxBigIntBytes(hex: string): number {
  return 7 + (hex.length >> 1);
}

/** From `toString(16)`: the sign, the magnitude's length and its bytes. All but the sign is inverted if it is negative. */
export function writeBigInt(hex: string, bytes: Uint8Array, at: number): number {
  const negative = hex[0] === '-';
  let digit = negative ? 1 : 0;
  const digits = hex.length - digit;
  bytes[at++] = negative ? 0 : 1;
  const start = at;
  at = writeLength((digits + 1) >> 1, bytes, at);
  if (digits % 2 === 1) bytes[at++] = hexValue(hex, digit++);
  for (; digit < hex.length; digit += 2) bytes[at++] = (hexValue(hex, digit) << 4) | hexValue(hex, digit + 1);
  if (negative) invert(bytes, start, at);
  return at;
}

function hexValue(hex: string, index: number): number {
  const code = hex.charCodeAt(index);
  return (code & 15) + 9 * (code >> 6);
}
