// Short lists, for which typed arrays, generators and the addon would cost more than the work itself.
import { Room } from '../base/room';
import type { Steps } from '../base/steps';
import { runNow } from '../kernel';
import type { Run } from '../kernel/types';
import { type Items, type KeyValues, orderItems } from '../keys/key-values';
import { readKey } from '../order/keys';
import { DEFAULT_OPTIONS } from '../order/options';
import { atIndex, type Locate, Shape } from '../order/shape';
import type { ResolvedKey, ResolvedOptions } from '../order/types';
import { arrange } from './arrange';

/** Up to this many items are read here. */
export const MAX_FEW: number = 256;
/** Up to this many are sorted here too. */
export const MAX_INSERTED: number = 64;

/** The items' indexes in order, or undefined where they are in order as they stand. */
export function arrangeFew(items: Items, { keys, threads }: ResolvedOptions, locate: Locate): number[] | undefined {
  const size = items.length;
  const values = new Array<FewValues>(keys.length);
  for (let i = 0; i < keys.length; i++) values[i] = new FewValues(items, keys[i], locate);
  const inOrder = countInOrder(values, size);
  if (inOrder >= size) return undefined;

  const order = new Array<number>(size);
  if (size > MAX_INSERTED) {
    runNow(threads, (run: Run): Steps => arrangeByKernel(order, values, run));
    return order;
  }
  for (let i = 0; i < inOrder; i++) order[i] = i;
  (values[0].direction ? insertByNumbers : insertByHalving)(order, inOrder, values);
  return order;
}

/** One key's values, read and checked. */
class FewValues implements KeyValues {
  readonly values: unknown[];
  /** 1 or -1 where the values are all numbers that `<` can order, else 0. */
  readonly direction: number;
  private observed: Shape | undefined;

  constructor(
    items: Items,
    readonly key: ResolvedKey,
    private readonly locate: Locate,
  ) {
    const { selector, order } = key;
    const values = (this.values = new Array<unknown>(items.length));
    let plain = order.compare === undefined;
    for (let i = 0; i < values.length; i++) {
      const value = (values[i] = readKey(items[i], selector));
      plain &&= typeof value === 'number' && value === value;
    }
    this.direction = plain ? (order.descending ? -1 : 1) : 0;
    this.observed = plain ? undefined : this.observe();
  }

  get shape(): Shape {
    return (this.observed ??= this.observe());
  }

  private observe(): Shape {
    const shape = new Shape(this.key, this.locate);
    for (let i = 0; i < this.values.length; i++) shape.observe(this.values[i], i);
    return shape;
  }
}

Room.keepLayout((): object => new FewValues([], DEFAULT_OPTIONS.keys[0], atIndex));

function countInOrder(keys: readonly FewValues[], size: number): number {
  const { direction } = keys[0];
  const lead = keys[0].values as number[];
  let i = 1;
  while (
    i < size &&
    ((direction !== 0 && direction * lead[i - 1] < direction * lead[i]) || orderItems(keys, i - 1, i) <= 0)
  )
    i++;
  return i;
}

function* arrangeByKernel(order: number[], keys: readonly KeyValues[], run: Run): Steps {
  const indexes = yield* arrange(keys, order.length, run);
  for (let i = 0; i < order.length; i++) order[i] = indexes[i];
}

/** Numbers compare so cheaply that the fewest mispredicted branches win, not the fewest comparisons. */
function insertByNumbers(order: number[], from: number, keys: readonly FewValues[]): void {
  const { direction } = keys[0];
  const lead = keys[0].values as number[];
  for (let item = from; item < order.length; item++) {
    const value = direction * lead[item];
    let slot = item;
    for (; slot > 0; slot--) {
      const other = order[slot - 1];
      const before = direction * lead[other];
      if (before < value || (before === value && orderItems(keys, other, item) <= 0)) break;
      order[slot] = other;
    }
    order[slot] = item;
  }
}

function insertByHalving(order: number[], from: number, keys: readonly KeyValues[]): void {
  for (let item = from; item < order.length; item++) {
    let slot = 0;
    for (let limit = item; slot < limit;) {
      const middle = (slot + limit) >> 1;
      if (orderItems(keys, order[middle], item) <= 0) slot = middle + 1;
      else limit = middle;
    }
    for (let i = item; i > slot; i--) order[i] = order[i - 1];
    order[slot] = item;
  }
}
