/**
 * Work that can pause. It yields nothing where the event loop may have a turn, or a promise that it must wait for.
 * Bulk work is written once in this form, and run either straight through or in slices.
 */
export type Steps<T = void> = Generator<Promise<unknown> | undefined, T, void>;

/** Items between pauses, where each may miss the cache or run a user's function. */
export const ITEM_SLICE: number = 2048;
/** Elements between pauses in a plain pass over a typed array. */
export const ELEMENT_SLICE: number = 65536;

export function runThrough<T>(steps: Steps<T>): T {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** Calls `work` on consecutive parts of [from, to), pausing between them. Stops early, as false, when it gives false. */
export function* inSlices(
  from: number,
  to: number,
  slice: number,
  work: (from: number, to: number) => unknown,
): Steps<boolean> {
  for (; to - from > slice; from += slice) {
    if (work(from, from + slice) === false) return false;
    yield;
  }
  return work(from, to) !== false;
}
