import { compareSpans, copySpan, viewOf } from '../../base/bytes';
import type { TypedArrayClass } from '../../base/typed-arrays';
import { allocateResult } from '../../kernel';
import type { BytesColumn } from '../../kernel/types';

/** Past this many bytes an array grows straight to the most that it should need. */
const LARGE: number = 1 << 22;

/** A growing list of byte strings: string i is bytes[spans[2 * i], spans[2 * i + 1]). */
export class SpanList {
  bytes: Uint8Array = new Uint8Array(256);
  view: DataView = viewOf(this.bytes);
  spans: Uint32Array = new Uint32Array(64);
  count: number = 0;
  /** The bytes in use. */
  size: number = 0;

  /** Pages that are never written cost nothing, whereas growing by steps would hold two copies at once. */
  constructor(
    private readonly mostBytes: number = 0,
    private readonly mostStrings: number = 0,
  ) {}

  /** Makes room for this many bytes after `size`, and gives the array. It keeps the `kept` bytes that are there. */
  reserve(bytes: number, kept: number = 0): Uint8Array {
    if (this.size + bytes > this.bytes.length) {
      this.bytes = grown(Uint8Array, this.bytes.subarray(0, this.size + kept), this.size + bytes, this.mostBytes);
      this.view = viewOf(this.bytes);
    }
    return this.bytes;
  }

  reserveStrings(count: number): void {
    const needed = 2 * (this.count + count);
    if (needed > this.spans.length) this.spans = grown(Uint32Array, this.spans, needed, 2 * this.mostStrings);
  }

  add(start: number, end: number): void {
    if (2 * this.count === this.spans.length) this.reserveStrings(1);
    this.spans[2 * this.count] = start;
    this.spans[2 * this.count++ + 1] = end;
  }

  addCopy(source: SpanList, index: number, suffix: Uint8Array): void {
    const start = source.spans[2 * index];
    const end = source.spans[2 * index + 1];
    const bytes = this.reserve(end - start + suffix.length);
    let at = copySpan(source.view, start, end, this.view, this.size);
    this.add(this.size, at);
    for (let i = 0; i < suffix.length; i++) bytes[at++] = suffix[i];
    this.size = at;
  }

  compare(index: number, other: SpanList, otherIndex: number): number {
    const { spans } = other;
    return compareSpans(
      this.view,
      this.spans[2 * index],
      this.spans[2 * index + 1],
      other.view,
      spans[2 * otherIndex],
      spans[2 * otherIndex + 1],
    );
  }

  at(index: number): Buffer {
    const start = this.spans[2 * index];
    return Buffer.from(this.bytes.buffer, start, this.spans[2 * index + 1] - start);
  }

  column(descending: boolean): BytesColumn {
    return { bytes: this.bytes, spans: this.spans.subarray(0, 2 * this.count), descending };
  }

  clear(): void {
    this.count = 0;
    this.size = 0;
  }
}

function grown<T extends Uint8Array | Uint32Array>(Class: TypedArrayClass<T>, old: T, needed: number, most: number): T {
  const large = needed * Class.BYTES_PER_ELEMENT > LARGE;
  const larger = allocateResult(Class, Math.ceil(large && needed <= most ? most : needed * (large ? 1.5 : 2)));
  larger.set(old);
  return larger;
}
