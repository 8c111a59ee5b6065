import { stringLength } from '../../base/text';
import { writeUnits } from '../../encoding/text';
import type { ByteStrings } from '../types';

const encoder: InstanceType<typeof TextEncoder> = new TextEncoder();

export function writeJoined(text: string, { bytes, spans }: ByteStrings, from: number, to: number): number {
  const start = spans[2 * from];
  const length = stringLength(text);
  // All of it fits in `length` bytes only if it is ASCII.
  if (encoder.encodeInto(text, bytes.subarray(start, start + length)).read === length) return start + length;
  let at = start;
  for (let span = 2 * from; span < 2 * to; span += 2) {
    const first = spans[span] - start;
    spans[span] = at;
    spans[span + 1] = at = writeUnits(text, first, spans[span + 1] - start, bytes, at);
  }
  return at;
}
