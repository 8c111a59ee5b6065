import { resolveOptions } from '../order/options';
import type { Options, ResolvedKey } from '../order/types';
import { checkedIterable, copyItems } from '../sort/input';
import { Entries, type Entry } from './entries';
import { Heap } from './heap';

/**
 * Merges sorted iterables lazily. Ties go to the earlier source. Leaving early, or an error, closes every source.
 * @example for (const line of merge([logA, logB], { by: 'time' })) console.log(line);
 */
export function merge<T>(sortedIterables: Iterable<Iterable<T>>, options?: Options<T>): Generator<T, void, undefined> {
  const { keys } = resolveOptions(options);
  const sources = Array.from(
    copyItems(sortedIterables, 'sortedIterables'),
    (source: unknown, index: number): Iterable<T> => checkedIterable(source, `source ${index}`) as Iterable<T>,
  );
  return new Merger(sources, keys).items();
}

class Merger<T> {
  /** Those that have been opened, and have neither ended nor thrown. */
  private readonly open: (Iterator<T> | undefined)[] = [];
  private readonly taken: number[];
  private readonly entries: Entries;

  constructor(
    private readonly sources: readonly Iterable<T>[],
    keys: readonly ResolvedKey[],
  ) {
    const count = sources.length;
    this.taken = new Array<number>(count).fill(0);
    this.entries = new Entries(
      keys,
      (at: number): string => ` at index ${Math.floor(at / count)} of source ${at % count}`,
    );
  }

  *items(): Generator<T, void, undefined> {
    let failed = false;
    try {
      for (const source of this.sources) this.open.push(source[Symbol.iterator]());
      const heap = new Heap<T>(
        this.entries,
        this.sources.flatMap((_: unknown, source: number): Entry<T> | [] => this.take(source) ?? []),
      );
      while (heap.nodes.length > 0) {
        const least = heap.nodes[0];
        yield least.item;
        const next = this.take(least.turn);
        if (!next) heap.pop();
        else if (this.entries.precedes(next, least)) throw this.outOfOrder(least.turn);
        else heap.replaceTop(next);
      }
    } catch (error) {
      failed = true;
      throw error;
    } finally {
      this.close(failed);
    }
  }

  private take(source: number): Entry<T> | undefined {
    const iterator = this.open[source] as Iterator<T>;
    this.open[source] = undefined;
    const step = iterator.next();
    if (step.done) return undefined;
    this.open[source] = iterator;
    const item = step.value;
    return this.entries.create(
      item,
      this.entries.readValues(item),
      source,
      this.taken[source]++ * this.sources.length + source,
    );
  }

  private outOfOrder(source: number): RangeError {
    const index = this.taken[source] - 1;
    return new RangeError(
      `ordkit: source ${source} is out of order: its item at index ${index} belongs before the one at index ${index - 1}`,
    );
  }

  /** As in a for-of loop, an error in closing does not hide an earlier one. */
  private close(failed: boolean): void {
    const errors: unknown[] = [];
    for (const iterator of this.open) {
      try {
        iterator?.return?.();
      } catch (error) {
        errors.push(error);
      }
    }
    if (!failed && errors.length > 0) throw errors[0];
  }
}
