import type { Kind } from './kinds';
import type { ResolvedOptions } from './types';

/** What a comparator of ordkit's own does, so that `sort(data, comparator)` need not call it. */
export interface KnownComparator {
  readonly options: ResolvedOptions;
  /** The one kind that it accepts, where it does not accept all. */
  readonly kind?: Kind;
}

/** Each comparator's descriptions, the fastest first. */
export const knownComparators: WeakMap<object, readonly KnownComparator[]> = new WeakMap();
