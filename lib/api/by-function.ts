// Exactly what the built-in sort gives for a comparator, by a faster way where there is one. As ECMA-262 has it, the
// data is read once, sorted apart, and written back once.
import { builtInSort, type CompareFunction } from '../base/built-in-sort';
import { type Items, MAX_ARRAY_ITEMS } from '../base/lists';
import { arraysInheritIndexes } from '../base/prototypes';
import type { Steps } from '../base/steps';
import { copyBytes, lengthOf, type TypedArray } from '../base/typed-arrays';
import type { ComparatorPlan } from '../comparators/plan';
import { comparators, recognise } from '../comparators/recognise';
import { Refusal } from '../comparators/refusal';
import { copyTyped } from '../kernel/memory';
import type { Context } from '../kernel/types';
import { resolveOptionsOrFunction } from '../order/function-options';
import { knownComparators } from '../order/known-comparators';
import { Order } from '../order/order';
import { NULL } from '../order/selectors';
import type { SortShortcut } from '../order/types';
import { writeInto } from '../sort/take';

/** Gives the items in order, or else throws and leaves them as they were. */
export type Shortcut = (items: Items) => Items;

/** Below this the built-in sort ends before keys could be read, sorted and confirmed. */
export const MIN_SHORTCUT_ITEMS = 64;
/** From here there is time for a guess at the keys, and for probes of the order. */
const MIN_PROBED_ITEMS = 400;
/** Shuffled items pass for ordered one time in 20,000. */
const PROBES = 8;

/** Unlike `slice`, it never looks at `constructor`. */
const copyOf: ((this: unknown[]) => unknown[]) | undefined = Array.prototype.toSpliced as () => unknown[];

/** A plan, or why the function must be called for every comparison. It calls no function, which could change the data. */
function planFor(compare: CompareFunction, size: number): ComparatorPlan | string {
  if (size < MIN_SHORTCUT_ITEMS) return 'there are too few items';
  const plan = recognise(compare);
  if (typeof plan === 'string') return plan;
  if (plan.needsGuess && size < MIN_PROBED_ITEMS) return 'there are too few items to repay a guess at its keys';
  if (plan.rest > 0 && plan.rest--) return 'a function with this source has just disagreed with its keys';
  return arraysInheritIndexes(size + 1) ? 'a prototype of Arrays has an element' : plan;
}

/** The order of a bulk call that takes options or a comparator. A comparator is recognised as it is by `sort`. */
export function resolveForBulk(given: unknown, names?: readonly string[]): Order {
  const resolved = resolveOptionsOrFunction(given, names);
  if (typeof given !== 'function' || knownComparators.has(given)) return resolved;
  const compare = given as CompareFunction;
  const shortcut: SortShortcut = function* (
    values: unknown[],
    order: Uint32Array,
    ties: Uint8Array | undefined,
    context: Context,
  ): Steps<boolean> {
    const plan = planFor(compare, values.length);
    if (typeof plan === 'string' || values.includes(NULL)) return false;
    try {
      yield* comparators().sortIndicesByPlan(values, plan, compare, order, ties, context);
      return true;
    } catch {
      // The comparisons themselves will show whether this is an error, and which.
      return false;
    }
  };
  const [key] = resolved.keys;
  return new Order([{ ...key, order: { ...key.order, shortcut } }]);
}

/** A shortcut, or why the built-in sort will run. */
export function shortcutFor(compare: CompareFunction, size: number): Shortcut | string {
  const plan = planFor(compare, size);
  if (typeof plan === 'string') return plan;
  return (items) => {
    if (size < MIN_PROBED_ITEMS && Array.isArray(items) && ascends(items, compare)) return items;
    // The planner finds order by itself, but confirming it would double the calls that the built-in makes.
    if (size >= MIN_PROBED_ITEMS && !plan.isProven && looksOrdered(items, compare))
      throw new Refusal('the items look to be in order, or in reverse, already');
    return comparators().sortedByPlan(items, plan, compare);
  };
}

/** The items in order, in this list or another. No user has seen it, and it has no holes. */
export function sortedCopyBy(items: Items, compare: CompareFunction | undefined, shortcut: Shortcut | string): Items {
  if (typeof shortcut === 'string') return builtInSort(items, compare);
  const defined =
    Array.isArray(items) && items.includes(undefined) ? items.filter((item) => item !== undefined) : items;
  let sorted: Items | undefined;
  try {
    if (defined.length >= MIN_SHORTCUT_ITEMS) sorted = shortcut(defined);
  } catch {
    // Only the built-in can say whether this is an error, and which.
  }
  if (!sorted) return builtInSort(items, compare);
  while (sorted.length < items.length) (sorted as unknown[]).push(undefined);
  return sorted;
}

export function sortArrayBy(data: unknown[], compare: CompareFunction | undefined, shortcut: Shortcut | string): void {
  const items = typeof shortcut === 'string' ? undefined : denseCopy(data);
  if (!items) return void builtInSort(data, compare);
  let present = items.length;
  for (let i = items.indexOf(undefined); i >= 0; i = items.indexOf(undefined, i + 1)) if (!(i in data)) present--;
  const sorted = sortedCopyBy(items, compare, shortcut) as unknown[];
  writeInto(data, sorted, present);
  for (let i = present; i < items.length; i++) delete data[i];
}

export function sortTypedBy(data: TypedArray, compare: CompareFunction, shortcut: Shortcut | string): void {
  if (typeof shortcut === 'string') return void builtInSort(data, compare);
  const sorted = sortedCopyBy(copyTyped(data), compare, shortcut) as TypedArray;
  const length = Math.min(lengthOf(data), sorted.length);
  if (length > 0) copyBytes(sorted, data, length);
}

/** Each hole is read as undefined. It gives no copy of an Array that is too long, or looks to be mostly holes. */
export function denseCopy(data: unknown[]): unknown[] | undefined {
  const { length } = data;
  const mostlyThere = length >> 1 in data || length >> 2 in data;
  return length <= MAX_ARRAY_ITEMS && mostlyThere ? copyOf?.call(data) : undefined;
}

/** Whether items from end to end all run one way. */
function looksOrdered(items: Items, compare: CompareFunction): boolean {
  const at = (probe: number): unknown => Reflect.get(items, Math.floor(((probe + 0.5) * items.length) / PROBES));
  for (let probe = 1, direction = 0; probe < PROBES; probe++) {
    const sign = Math.sign(+compare(at(probe), at(probe - 1))) || 0;
    if (sign * (direction ||= sign) < 0) return false;
  }
  return true;
}

/** With the very calls that the built-in starts with, for an Array. */
function ascends(items: unknown[], compare: CompareFunction): boolean {
  let i = 1;
  while (i < items.length && !(+compare(items[i], items[i - 1]) < 0)) i++;
  return i === items.length;
}
