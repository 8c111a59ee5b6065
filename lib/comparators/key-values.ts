// A key's values, in a form whose order is the function's. Where the function would contradict itself, it refuses.
import type { Arena } from '../base/arena';
import type { Items } from '../base/lists';
import { ELEMENT_SLICE, inSlices, ITEM_SLICE, type Steps } from '../base/steps';
import { stringLength } from '../base/text';
import { copyBudget } from '../columns/byte-keys';
import { DEFAULT_ORDER } from '../order/default-order';
import { atIndex, KeyStatistics, type KeyValues } from '../order/key-statistics';
import { keyOf } from '../order/options';
import type { KeyOrder } from '../order/types';
import { readValues } from '../sort/read-keys';
import { Refusal } from './refusal';
import type { Use } from './symbolic-evaluation';
import { ITEM, type Read, type Term } from './terms';

/** As the operators have it. */
export const STRICT_ORDER: KeyOrder = { ...DEFAULT_ORDER, nan: 'throw', nulls: 'throw', zeros: 'equal' };

/** In characters. The built-in sort holds no keys at all, so the heap may have little room for them. */
const MAX_DERIVED_TEXT = 1 << 25;

/** A key that can be read and ordered here, by its source or by a guess. */
export interface ConcreteKey {
  readonly term: Term;
  /** The value of the term's variable. */
  readonly name: PropertyKey | undefined;
  readonly uses: ReadonlySet<Use>;
  readonly order: KeyOrder;
}

export function readTerm(items: Items, term: Term, name: PropertyKey | undefined, arena: Arena): Steps<Items> {
  const { link, text, variable } = term;
  const read = term.read as Read;
  if (text === ITEM) return readValues(items, undefined, arena);
  if (link?.object.text === ITEM) return readValues(items, link.name, arena);
  if (text === `${ITEM}[${variable?.text}]`) return readValues(items, name, arena);
  let budget = text.includes('(') ? Math.min(copyBudget(items.length), MAX_DERIVED_TEXT) : Infinity;
  const selector = (item: unknown): unknown => {
    const value = read(item, name);
    if (typeof value === 'string' && (budget -= stringLength(value)) < 0)
      throw new Refusal(`${text} makes too much text to hold`);
    return value;
  };
  return readValues(items, selector, arena);
}

export function* soundValues(values: Items, concrete: ConcreteKey, arena: Arena): Steps<KeyValues> {
  const { uses, order } = concrete;
  const size = values.length;
  const key = keyOf(undefined, order, undefined);
  const statistics = new KeyStatistics(key, atIndex);
  const type = typeof values[0];
  const isUniform =
    (type === 'string' || type === 'bigint') &&
    (!Array.isArray(values) || (yield* inSlices(0, size, ITEM_SLICE, (from, to) => areLikeFirst(values, from, to))));
  if (!(isUniform && type === 'string') && (order.collation !== 'utf16' || order.ignoreCase))
    throw unsound(concrete, 'is not a string');
  if (isUniform && !uses.has('subtracted')) {
    if (Array.isArray(values))
      yield* inSlices(0, size, ITEM_SLICE, (from, to) => statistics.observeAll(values, from, to));
    return { key, values, statistics };
  }
  const numbers = values instanceof Float64Array ? values : arena.borrow(Float64Array, size);
  let text: unknown;
  if (numbers !== values)
    yield* inSlices(
      0,
      size,
      ITEM_SLICE,
      (from, to) => void (text = toNumbers(values, concrete, numbers, text, from, to)),
    );
  // Infinity - Infinity is NaN, which passes for zero until it is compared with zero.
  const limit = uses.has('tested') ? Number.MAX_VALUE : Infinity;
  if (!(yield* inSlices(0, size, ELEMENT_SLICE, (from, to) => allWithin(numbers, limit, from, to))))
    throw unsound(concrete, 'is NaN, undefined or infinite');
  return { key, values: numbers, statistics };
}

/** For strings or BigInts. */
function areLikeFirst(values: readonly unknown[], from: number, to: number): boolean {
  if (typeof values[0] === 'string') while (from < to && typeof values[from] === 'string') from++;
  else while (from < to && typeof values[from] === 'bigint') from++;
  return from === to;
}

/**
 * As the operators convert them. `<` does not where both are text, so there may be one string among them, but not two.
 * It takes and gives that string.
 */
function toNumbers(
  values: Items,
  key: ConcreteKey,
  numbers: Float64Array,
  text: unknown,
  from: number,
  to: number,
): unknown {
  const isRelated = key.uses.size > +key.uses.has('subtracted') + +key.uses.has('tested') + +key.uses.has('equated');
  const isCalled = key.uses.has('called');
  for (let i = from; i < to; i++) {
    let value = values[i];
    // A helper need not convert as the operators do: d3's `ascending` answers NaN for null.
    if (isCalled && (value === null || typeof value !== typeof values[0]))
      throw unsound(key, 'is null, or of several kinds');
    if (isRelated && value instanceof Date) value = value[Symbol.toPrimitive]('number');
    const mayBeText = typeof value === 'string' ? value !== (text ??= value) : Object(value) === value;
    if ((isRelated && mayBeText) || typeof value === 'bigint' || typeof value === 'symbol')
      throw unsound(key, 'is of several kinds, or has no order');
    numbers[i] = +(value as number);
  }
  return text;
}

function allWithin(numbers: Float64Array, limit: number, from: number, to: number): boolean {
  for (let i = from; i < to; i++) if (!(Math.abs(numbers[i]) <= limit)) return false;
  return true;
}

function unsound({ term }: ConcreteKey, problem: string): Refusal {
  return new Refusal(`for some item ${term.text} ${problem}`);
}
