import { inSlices, ITEM_SLICE, type Steps } from '../base/steps';
import { atIndex, KeyStatistics, type KeyValues } from '../order/key-statistics';
import { DEFAULT_OPTIONS } from '../order/options';
import { orderValues } from '../order/values';

/** Makes `ties[i]` 1 where place i ties with the one before, else 0. */
export function markTies(order: Uint32Array, keys: readonly KeyValues[], ties: Uint8Array): Steps<unknown> {
  ties[0] = 0;
  return inSlices(1, order.length, ITEM_SLICE, (from, to) => markSlice(order, keys, ties, from, to));
}

/** The order is stable, so neighbours whose indexes fall do not tie. That spares half of the comparisons. */
function markSlice(order: Uint32Array, keys: readonly KeyValues[], ties: Uint8Array, from: number, to: number): void {
  for (let i = from; i < to; i++) ties[i] = +(order[i - 1] < order[i] && tie(keys, order[i - 1], order[i]));
}

function tie(keys: readonly KeyValues[], a: number, b: number): boolean {
  for (const { values, key } of keys) if (orderValues(values[a], values[b], key) !== 0) return false;
  return true;
}

/** For each item, how many come before it. */
export function ranksInto(ranks: Uint32Array, order: Uint32Array, ties: Uint8Array): Uint32Array {
  for (let place = 0, first = 0; place < order.length; place++) {
    if (ties[place] === 0) first = place;
    ranks[order[place]] = first;
  }
  return ranks;
}

export function keyOfRanks(values: Uint8Array | Uint32Array): KeyValues {
  const [key] = DEFAULT_OPTIONS.keys;
  return { key, values, statistics: new KeyStatistics(key, atIndex) };
}
