import { viewOf } from '../../base/bytes';
import { hasSurrogate, stringLength } from '../../base/text';
import { writeUnits } from '../../encoding/text';
import type { ByteStrings } from '../types';

/** Jest's jsdom environment has none. */
const encoder: InstanceType<typeof TextEncoder> | undefined =
  typeof TextEncoder === 'function' ? new TextEncoder() : undefined;

export function writeJoined(text: string, { bytes, spans }: ByteStrings, from: number, to: number): number {
  const start = spans[2 * from];
  const length = stringLength(text);
  // UTF-8 differs from what is wanted only for surrogates.
  if (encoder && !hasSurrogate(text)) {
    const end = start + encoder.encodeInto(text, bytes.subarray(start, start + 3 * length)).written;
    if (end > start + length) widenSpans(bytes, start, end, spans.subarray(2 * from, 2 * to));
    return end;
  }
  let at = start;
  for (let span = 2 * from; span < 2 * to; span += 2) {
    const first = spans[span] - start;
    spans[span] = at;
    spans[span + 1] = at = writeUnits(text, first, spans[span + 1] - start, bytes, at);
  }
  return at;
}

/** Moves each mark on by the extra bytes of the characters before it. It passes over ASCII four bytes at a time. */
function widenSpans(bytes: Uint8Array, at: number, end: number, marks: Uint32Array): void {
  const view = viewOf(bytes);
  let mark = 0;
  let extra = 0;
  while (at < end) {
    const high = view.getInt32(at) & 0x80808080;
    at += Math.clz32(high) >> 3;
    if (high === 0 || at >= end) continue;
    while (marks[mark] <= at - extra) marks[mark++] += extra;
    const trailing = bytes[at] < 0xe0 ? 1 : 2;
    extra += trailing;
    at += trailing + 1;
  }
  while (mark < marks.length) marks[mark++] += extra;
}
