import { inSlices, ITEM_SLICE, type Steps } from '../base/steps';
import { elementType, isTypedArray, type TypedArray } from '../base/typed-arrays';
import { allocate } from '../kernel';
import { nameKey, readKey, refused } from '../order/keys';
import { atIndex, type Locate, Shape } from '../order/shape';
import type { Comparison, ResolvedKey } from '../order/types';
import { orderValues } from '../order/values';

/** A private copy of the data, or a typed array that no user code will run beside. */
export type Items = unknown[] | TypedArray;

/** One key's value for every item, read once and checked. */
export interface KeyValues {
  readonly key: ResolvedKey;
  /** A typed array where they are all plain numbers, and then `shape` says nothing. */
  values: Items;
  readonly shape: Shape;
}

/** Whether the kernel can take the typed array as it is. */
export function isOwnNumberKey({ selector, order }: ResolvedKey): boolean {
  return selector === undefined && order.compare === undefined;
}

/** For a handful of items, where typed arrays and generators would cost more than the sort. */
export function readFewKeys(items: Items, key: ResolvedKey, locate: Locate): KeyValues {
  const { selector } = key;
  const shape = new Shape(key, locate);
  const values = new Array<unknown>(items.length);
  for (let i = 0; i < values.length; i++) shape.observe((values[i] = readKey(items[i], selector)), i);
  return { key, values, shape };
}

export function* readKeys(items: Items, keys: readonly ResolvedKey[], locate: Locate): Steps<KeyValues[]> {
  if (isTypedArray(items) && isOwnNumberKey(keys[0])) {
    const [key] = keys;
    if (key.order.nan === 'throw') yield* refuseNan(items, key);
    return [{ key, values: items, shape: new Shape(key, locate) }];
  }
  const readers = keys.map((key: ResolvedKey): KeyReader => new KeyReader(items, key, locate));
  // Key by key within a slice, so that each item is fetched from memory once.
  yield* inSlices(0, items.length, ITEM_SLICE, (from: number, to: number): void => {
    for (const reader of readers) reader.read(from, to);
  });
  return readers;
}

export function* refuseNan(values: TypedArray, key: ResolvedKey): Steps {
  if (elementType(values).format !== 'float') return;
  yield* inSlices(0, values.length, 16 * ITEM_SLICE, (from: number, to: number): void => {
    for (let i = from; i < to; i++) {
      if (values[i] !== values[i]) throw refused(nameKey(key), NaN, atIndex(i));
    }
  });
}

export function orderItems(keys: readonly KeyValues[], a: number, b: number): Comparison {
  for (let i = 0; i < keys.length; i++) {
    const { values, key } = keys[i];
    const comparison = orderValues(values[a], values[b], key);
    if (comparison !== 0) return comparison;
  }
  return 0;
}

/** Keeps numbers in a Float64Array for as long as it meets nothing else, so that they are never boxed. */
class KeyReader implements KeyValues {
  values: Items = [];
  readonly shape: Shape;

  constructor(
    private readonly items: Items,
    readonly key: ResolvedKey,
    locate: Locate,
  ) {
    this.shape = new Shape(key, locate);
  }

  read(from: number, to: number): void {
    if (from === 0 && to > 0) this.start(readKey(this.items[from++], this.key.selector));
    if (this.values instanceof Float64Array) {
      const own = this.key.selector === undefined;
      from = own ? this.copyNumbers(this.values, from, to) : this.readNumbers(this.values, from, to);
    }
    if (from < to) this.readAny(from, to);
  }

  private start(value: unknown): void {
    this.shape.observe(value, 0);
    const numeric = typeof value === 'number' && this.key.order.compare === undefined;
    this.values = numeric ? allocate(Float64Array, this.items.length) : this.generalStore();
    this.values[0] = value;
  }

  private generalStore(): unknown[] {
    const { items } = this;
    return this.key.selector === undefined && Array.isArray(items) ? items : new Array<unknown>(items.length);
  }

  // Apart from readNumbers, because a load that has seen arrays of objects makes V8 box every array of doubles.
  private copyNumbers(numbers: Float64Array, from: number, to: number): number {
    const { items } = this;
    const nanAllowed = this.key.order.nan !== 'throw';
    for (let i = from; i < to; i++) {
      const value = items[i];
      if (typeof value !== 'number' || !(nanAllowed || value === value)) return this.generalise(numbers, i, value);
      numbers[i] = value;
    }
    return to;
  }

  private readNumbers(numbers: Float64Array, from: number, to: number): number {
    const { items } = this;
    const { selector, order } = this.key;
    const nanAllowed = order.nan !== 'throw';
    for (let i = from; i < to; i++) {
      const value = readKey(items[i], selector);
      if (typeof value !== 'number' || !(nanAllowed || value === value)) return this.generalise(numbers, i, value);
      numbers[i] = value;
    }
    return to;
  }

  /** Moves to a general store at the first value that is no plain number. Gives the index to go on from. */
  private generalise(numbers: Float64Array, index: number, value: unknown): number {
    this.shape.observe(value, index);
    this.shape.count += index - 1;
    const values = (this.values = this.generalStore());
    for (let i = 0; i < index; i++) values[i] = numbers[i];
    values[index] = value;
    return index + 1;
  }

  private readAny(from: number, to: number): void {
    const { items, shape } = this;
    const values = this.values as unknown[];
    const { selector } = this.key;
    if (values === items) for (let i = from; i < to; i++) shape.observe(values[i], i);
    else for (let i = from; i < to; i++) shape.observe((values[i] = readKey(items[i], selector)), i);
  }
}
