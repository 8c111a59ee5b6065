import { charCodeAt, stringLength, writeCharacter } from '../../base/text';
import type { ByteStrings } from '../types';

const encoder: InstanceType<typeof TextEncoder> = new TextEncoder();

export function writeUnits(text: string, { bytes, spans }: ByteStrings, from: number, to: number): number {
  const start = spans[2 * from];
  const length = stringLength(text);
  // All of it fits in `length` bytes only if it is ASCII.
  if (encoder.encodeInto(text, bytes.subarray(start, start + length)).read === length) return start + length;
  let at = start;
  for (let span = 2 * from, i = 0; span < 2 * to; span += 2) {
    spans[span] = at;
    for (const end = spans[span + 1] - start; i < end; i++) at = writeCharacter(charCodeAt.call(text, i), bytes, at);
    spans[span + 1] = at;
  }
  return at;
}
