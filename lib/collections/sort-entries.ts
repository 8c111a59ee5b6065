// Apart from `Entries`, so that a bundle that only merges holds no sort.
import { DEFAULT_ORDER } from '../order/default-order';
import { keyOf } from '../order/options';
import { Order } from '../order/order';
import { sortedItems } from '../sort/sort-items';
import type { Entries, Row } from './entries';

const BY_SEQUENCE = keyOf('sequence', DEFAULT_ORDER, undefined);

export function sortRows<T>(rows: Row<T>[], entries: Entries<T>): Row<T>[] {
  return sortedItems(rows, new Order([...entries.entryKeys(), BY_SEQUENCE], entries.order.threads)) as Row<T>[];
}

export function inOrderAdded<R extends { sequence: number }>(rows: R[], threads: number): R[] {
  return sortedItems(rows, new Order([BY_SEQUENCE], threads)) as R[];
}
