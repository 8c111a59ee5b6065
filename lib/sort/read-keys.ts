// The first step of every keyed call: each key's value for every item, read once and checked.
import { Arena } from '../base/arena';
import { firstOf, type Items } from '../base/lists';
import { isInt32 } from '../base/numbers';
import { newArray } from '../base/prototypes';
import { ELEMENT_SLICE, inSlices, ITEM_SLICE, type Steps } from '../base/steps';
import { elementType, type TypedArray } from '../base/typed-arrays';
import type { Read, Sink } from '../order/compile';
import { DEFAULT_KEY } from '../order/default-order';
import { compiledReader } from '../order/hot-code';
import { atIndex, KeyStatistics, type KeyValues, type Locate } from '../order/key-statistics';
import { warnAboutKey } from '../order/key-warnings';
import { isOwnNumberKey, maskNull, nameKey, readKey, refused } from '../order/selectors';
import type { ResolvedKey } from '../order/types';

export function* readKeys(
  items: Items,
  keys: readonly ResolvedKey[],
  arena: Arena,
  locate: Locate = atIndex,
): Steps<KeyValues[]> {
  const readers = keys.map((key) => new KeyReader(items, key, locate, arena));
  // Key by key within a slice, so that each item is fetched from memory once.
  yield* inSlices(0, items.length, ITEM_SLICE, (from, to) => readers.forEach((reader) => reader.read(from, to)));
  return readers;
}

/** One key's values as they are, unchecked. */
export function* readValues(items: Items, selector: ResolvedKey['selector'], arena: Arena): Steps<Items> {
  const reader = new KeyReader(items, { ...DEFAULT_KEY, selector }, atIndex, arena);
  const read = readerFor(reader.key, items);
  if (read)
    yield* inSlices(0, items.length, ITEM_SLICE, (from, to) => read(items, selector as never, reader, from, to));
  return reader.values;
}

/** What `readKeys` gives, for values that have been read already. */
export function checkedKeys(items: Items, keys: readonly ResolvedKey[], columns: Items[]): KeyValues[] {
  return keys.map((key, position) => {
    const read = { key, values: columns[position], statistics: new KeyStatistics(key, atIndex) };
    checkValues(items, read, 0, items.length, atIndex);
    return read;
  });
}

export function checkLength(items: Items, size: number): void {
  if (items.length !== size) throw new TypeError("ordkit: a getter changed the Array's length during the call");
}

export function* refuseNan(values: TypedArray, key: ResolvedKey, locate: Locate = atIndex): Steps {
  if (elementType(values).format === 'float')
    yield* inSlices(0, values.length, ELEMENT_SLICE, (from, to) => refuseNanIn(values, from, to, key, locate));
}

function refuseNanIn(values: TypedArray, from: number, to: number, key: ResolvedKey, locate: Locate): void {
  for (let i = from; i < to; i++) if (values[i] !== values[i]) throw refused(nameKey(key), NaN, locate(i));
}

function checkValues(
  items: Items,
  { key, values, statistics }: KeyValues,
  from: number,
  to: number,
  locate: Locate,
): void {
  if (Array.isArray(values)) statistics.observeAll(values, from, to);
  else if (key.order.nan === 'throw') refuseNanIn(values, from, to, key, locate);
  if (to === items.length) warnAboutKey(items, key, values);
}

/** Undefined where the items serve as the key's values just as they are. */
function readerFor(key: ResolvedKey, items: Items): Read | undefined {
  if (key.selector === maskNull && Array.isArray(items) && !items.includes(null)) return undefined;
  if (typeof key.selector === 'function') return callEach;
  if (!Array.isArray(items))
    return key.selector !== undefined ? readProperties : isOwnNumberKey(key) ? undefined : readElements;
  const first = firstOf(items);
  if (key.selector !== undefined) return compiledReader(key, first, items.length) ?? readProperties;
  if (typeof first !== 'number' || !isOwnNumberKey(key)) return undefined;
  return isInt32(first) ? readIntegers : readDoubles;
}

// V8 converts an Array to the most general kind of element that the same line has seen, which would box its numbers.
// prettier-ignore
const [readIntegers, readDoubles, readElements, readProperties, callEach]: Read[] = [
  (items, _, sink, i, to) => { for (; i < to; i++) sink.store(i, items[i]); },
  (items, _, sink, i, to) => { for (; i < to; i++) sink.store(i, items[i]); },
  (items, _, sink, i, to) => { for (; i < to; i++) sink.store(i, items[i]); },
  (items, name, sink, i, to) => { for (; i < to; i++) sink.store(i, readKey(items[i], name)); },
  (items, select: (item: unknown) => unknown, sink, i, to) => { for (; i < to; i++) sink.store(i, select(items[i])); },
];

/** Keeps numbers in a Float64Array for as long as it meets nothing else, so that they are never boxed. */
class KeyReader implements KeyValues, Sink {
  values: Items;
  readonly statistics: KeyStatistics;
  private numbers: Float64Array | undefined = undefined;
  private loop: Read | undefined = undefined;

  constructor(
    private readonly items: Items,
    readonly key: ResolvedKey,
    private readonly locate: Locate,
    private readonly arena: Arena,
  ) {
    this.values = items;
    this.statistics = new KeyStatistics(key, locate);
  }

  read(from: number, to: number): void {
    const { items, key } = this;
    const size = items.length;
    if (from === 0 && to > 0) this.loop = readerFor(key, items);
    this.loop?.(items, key.selector as never, this, from, to);
    checkLength(items, size);
    checkValues(items, this, from, to, this.locate);
  }

  store(index: number, value: unknown): void {
    const { numbers } = this;
    if (numbers !== undefined && typeof value === 'number') numbers[index] = value;
    else if (numbers === undefined && index > 0) (this.values as unknown[])[index] = value;
    else this.changeStore(index, value);
  }

  /** At the first value, and at the first that is no number. */
  private changeStore(index: number, value: unknown): void {
    const { numbers } = this;
    if (typeof value === 'number' && !this.key.order.custom) {
      (this.values = this.numbers = this.arena.borrow(Float64Array, this.items.length))[0] = value;
      return;
    }
    const values = (this.values = this.generalStore());
    this.numbers = undefined;
    for (let i = 0; numbers && i < index; i++) values[i] = numbers[i];
    values[index] = value;
  }

  private generalStore(): unknown[] {
    const { items, arena } = this;
    if (!Array.isArray(items)) return newArray(items.length);
    // A slice stays fast at lengths where new Array(n) does not.
    return arena.borrowArray(items.length) ?? arena.adopt(Array.prototype.slice.call(items));
  }
}

Arena.keepLayout((arena) => new KeyReader([], DEFAULT_KEY, atIndex, arena));
