// Working memory for synchronous calls. A new buffer costs a microsecond, the first touch of its pages far more, and
// every 64 MB of them a full garbage collection. So calls take turns with one buffer, used as a stack.
import type { TypedArray, TypedArrayClass } from './typed-arrays';

const MIN_BYTES: number = 1 << 16;
const MAX_BYTES: number = 24 << 20;
const ALIGNMENT: number = 64;

export class Arena {
  private memory: Uint8Array = new Uint8Array(0);
  private used: number = 0;
  /** The most that a call would have used, had there been room. */
  private wanted: number = MIN_BYTES;
  private depth: number = 0;
  private readonly cleanUps: { depth: number; run: () => void }[] = [];

  get inCall(): boolean {
    return this.depth > 0;
  }

  /** Gives the mark to pass to `leave`. A key function may call the library again, so calls nest. */
  enter(): number {
    if (this.depth === 0 && this.wanted > this.memory.length) this.grow();
    this.depth++;
    return this.used;
  }

  leave(mark: number): void {
    this.used = mark;
    const { cleanUps } = this;
    this.depth--;
    while (cleanUps.length > 0 && cleanUps[cleanUps.length - 1].depth > this.depth) cleanUps.pop()?.run();
  }

  /** Calls `run` when the present call leaves. */
  onLeave(run: () => void): void {
    this.cleanUps.push({ depth: this.depth, run });
  }

  /** Zeros that are the caller's until the call leaves. Undefined outside a call, or where there is no room. */
  take<T extends TypedArray>(Class: TypedArrayClass<T>, length: number): T | undefined {
    const start = this.used;
    const end = start + Math.ceil((length * Class.BYTES_PER_ELEMENT) / ALIGNMENT) * ALIGNMENT;
    if (this.depth === 0 || end > MAX_BYTES) return undefined;
    this.used = end;
    this.wanted = Math.max(this.wanted, end);
    if (end > this.memory.length) return undefined;
    return new Class(this.memory.fill(0, start, end).buffer, start, length);
  }

  private grow(): void {
    const bytes = Math.min(2 * this.wanted, MAX_BYTES);
    // So that a failure for lack of memory is not repeated on every call.
    this.wanted = 0;
    this.memory = new Uint8Array(bytes);
  }
}

export const arena: Arena = new Arena();

/** From the arena where there is room, else new. */
export function workingArray<T extends TypedArray>(Class: TypedArrayClass<T>, length: number): T {
  return arena.take(Class, length) ?? new Class(length);
}
