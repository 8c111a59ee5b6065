import { BoundedTrie } from '../base/bounded-trie';
import { listChoices, mustBe } from '../base/describe';
import { checkNames, choice, flag, type Given, positiveInteger } from '../base/option-checks';
import { append } from '../base/prototypes';
import { isCollator, isPlainCollator } from './collators';
import { DEFAULT_ORDER } from './default-order';
import { Listing } from './listing';
import { Order } from './order';
import { pathReader } from './paths';
import { isShortName } from './selectors';
import { lowerCaser } from './strings';
import type { OrderOptions, ResolvedKey, KeyOrder } from './types';

export { DEFAULT_ORDER };
export const DEFAULT_OPTIONS: Order = ownKeyOptions(DEFAULT_ORDER);

export const ORDER_NAMES: readonly string[] = [
  'descending',
  'nan',
  'nulls',
  'zeros',
  'collation',
  'ignoreCase',
  'compare',
  'mixed',
  'order',
];
export const OPTION_NAMES: readonly string[] = ['by', ...ORDER_NAMES, 'threads'];
const KEY_NAMES: readonly string[] = ['key', ...ORDER_NAMES];
const NAN_CHOICES: readonly KeyOrder['nan'][] = ['last', 'first', 'throw', 'ieee'];
const NULLS_CHOICES: readonly KeyOrder['nulls'][] = ['last', 'first', 'throw'];
const ZEROS_CHOICES: readonly KeyOrder['zeros'][] = ['signed', 'equal'];
const MIXED_CHOICES: readonly ('throw' | 'by-kind')[] = ['throw', 'by-kind'];
const COLLATIONS: readonly string[] = ['utf16', 'codepoint', 'natural', 'decimal', 'version'];
const FLAGS: readonly boolean[] = [true, false];
const MAX_CACHED_ORDERS = 1000;
const MAX_CACHED_KEYS = 8;
/** Stands first in the cache's path for a list of keys, which messages and bounds tell from one key. */
const LIST = {};
const NO_KEYS: readonly ResolvedKey[] = [];

/** By each key's options and name. An order that holds a user's function or list is made afresh. */
const orders = new BoundedTrie<Order>(MAX_CACHED_ORDERS);
/** By the defaults and the options given, so that the same options give the same object. */
const keyOrders = new BoundedTrie<KeyOrder>(MAX_CACHED_ORDERS);

export function keyOf(selector: ResolvedKey['selector'], order: KeyOrder, position: number | undefined): ResolvedKey {
  order = withOwnValidity(order);
  if (typeof selector !== 'string' || !selector.includes('.')) return { selector, path: undefined, order, position };
  // A path throws for NaN only when asked to, as for values with no order.
  if (order.nan === 'throw' && !order.nanIsGiven) order = { ...order, nan: 'last' };
  return { selector: pathReader(selector), path: selector, order, position };
}

export function withOwnValidity(order: KeyOrder): KeyOrder {
  return order.compare === undefined ? order : { ...order, validity: { pair: undefined, wanted: false } };
}

/** Options under which each item is its own key. */
export function ownKeyOptions(order: KeyOrder, threads: number = Infinity): Order {
  return new Order([keyOf(undefined, order, undefined)], threads);
}

/** Checks what a user passed and fills in the defaults. `names` are the options that the call takes. */
export function resolveOptions(
  options: unknown,
  names: readonly string[] = OPTION_NAMES,
  defaults: KeyOrder = DEFAULT_ORDER,
): Order {
  if (options === undefined) return defaults === DEFAULT_ORDER ? DEFAULT_OPTIONS : ownKeyOptions(defaults);
  const given = checkNames(options, names);
  return resolveGiven(given, given.by, defaults);
}

/** The same with the keys given apart. */
export function resolveOptionsBy(by: unknown, options: unknown, names: readonly string[] = OPTION_NAMES): Order {
  if (options !== undefined) return resolveGiven(checkNames(options, names), by, DEFAULT_ORDER);
  return by === undefined ? DEFAULT_OPTIONS : resolveKeys(by, DEFAULT_ORDER);
}

function resolveGiven(given: Given, by: unknown, defaults: KeyOrder): Order {
  const order = resolveUngrouped(given, by, defaults);
  if (given.per === undefined) return order;
  // The top-level options concern `by` alone.
  const { keys } = resolveKeys(given.per, DEFAULT_ORDER);
  return new Order([...keys, ...order.keys], order.threads, keys.length);
}

function resolveUngrouped(given: Given, by: unknown, defaults: KeyOrder): Order {
  const order = resolveOrder(given, defaults);
  if (given.threads === undefined && by !== undefined) return resolveKeys(by, order);
  const threads = given.threads === undefined ? Infinity : positiveInteger(given.threads, 'threads');
  return by === undefined ? ownKeyOptions(order, threads) : new Order(resolveKeys(by, order).keys, threads);
}

function resolveKeys(by: unknown, defaults: KeyOrder): Order {
  // The same names as last time, which is the common case, need no checks.
  const isList = Array.isArray(by);
  let node = orders.again(orders.root, isList ? LIST : by);
  for (let i = 0; isList && node !== undefined && i < by.length; i++) node = orders.again(node, by[i]);
  return (defaults === DEFAULT_ORDER && node?.value) || findKeys(by, defaults);
}

function findKeys(by: unknown, defaults: KeyOrder): Order {
  const isList = Array.isArray(by);
  // With no keys at all, everything ties.
  if (isList && by.length === 0) return resolveKeys((): number => 0, DEFAULT_ORDER);
  let node = isList ? orders.child(orders.root, LIST) : orders.root;
  let uncached: ResolvedKey[] | undefined;
  for (let i = 0, count = isList ? by.length : 1; i < count; i++) {
    const given: unknown = isList ? by[i] : by;
    const selector = isSelector(given) ? given : selectorOf(given);
    const order = isSelector(given) ? defaults : resolveOrder(given as Given, defaults);
    const earlier = node.value?.keys ?? NO_KEYS;
    if (
      uncached ||
      i === MAX_CACHED_KEYS ||
      typeof selector === 'function' ||
      !isShortName(selector) ||
      !isPlain(order)
    ) {
      uncached = withKey(uncached ?? [...earlier], keyOf(selector, order, isList ? i : undefined));
    } else {
      node = orders.child(order === DEFAULT_ORDER ? node : orders.child(node, order), selector);
      node.value ??= new Order([...earlier, keyOf(selector, order, isList ? i : undefined)]);
    }
  }
  return uncached ? new Order(uncached) : (node.value as Order);
}

/** Unlike `push`, it cannot meet a setter on a prototype. A long list grows in place, so that it takes linear time. */
function withKey(keys: ResolvedKey[], key: ResolvedKey): ResolvedKey[] {
  if (keys.length < MAX_CACHED_KEYS) return keys.length === 0 ? [key] : [...keys, key];
  append(keys, key);
  return keys;
}

function selectorOf(key: unknown): NonNullable<ResolvedKey['selector']> {
  if (typeof key !== 'object' || key === null || Array.isArray(key)) {
    throw new TypeError(mustBe('a key', 'a property name, a function or { key, ...order }', key));
  }
  const selector = checkNames(key, KEY_NAMES).key;
  if (!isSelector(selector)) throw new TypeError(mustBe("option 'key'", 'a property name or a function', selector));
  return selector;
}

function isSelector(value: unknown): value is NonNullable<ResolvedKey['selector']> {
  return (
    typeof value === 'string' || typeof value === 'function' || typeof value === 'number' || typeof value === 'symbol'
  );
}

function resolveOrder(given: Given, defaults: KeyOrder): KeyOrder {
  const { descending, nan, nulls, zeros, collation, ignoreCase, compare, mixed, order } = given;
  let code = compare === undefined && order === undefined ? 0 : NaN;
  code = 8 * code + digitOf(descending, FLAGS);
  code = 8 * code + digitOf(nan, NAN_CHOICES);
  code = 8 * code + digitOf(nulls, NULLS_CHOICES);
  code = 8 * code + digitOf(zeros, ZEROS_CHOICES);
  code = 8 * code + digitOf(ignoreCase, FLAGS);
  code = 8 * code + digitOf(mixed, MIXED_CHOICES);
  if (code === 0 && collation === undefined) return defaults;
  const isShared = !Number.isNaN(code) && isPlain(defaults) && (collation === undefined || isPlainCollation(collation));
  const node = isShared
    ? keyOrders.child(keyOrders.child(keyOrders.child(keyOrders.root, defaults), code), collation)
    : undefined;
  if (node?.value) return node.value;
  // From the values read above, since a getter that answered otherwise a second time would spoil the cache for all.
  const changed = changeOrder(
    { descending, nan, nulls, zeros, collation, ignoreCase, compare, mixed, order },
    defaults,
  );
  if (node) node.value = changed;
  return changed;
}

/** 0 for an option that is not given, and NaN for a value that is none of the choices. */
function digitOf(value: unknown, choices: readonly unknown[]): number {
  if (value === undefined) return 0;
  for (let i = 0; i < choices.length; i++) if (choices[i] === value) return i + 1;
  return NaN;
}

function isPlain({ custom, collation }: KeyOrder): boolean {
  return !custom && (typeof collation === 'string' || isPlainCollator(collation));
}

function isPlainCollation(value: unknown): boolean {
  return typeof value === 'string' ? COLLATIONS.includes(value) : isPlainCollator(value);
}

function changeOrder(given: Given, defaults: KeyOrder): KeyOrder {
  const collation = given.collation === undefined ? defaults.collation : checkedCollation(given.collation);
  const ignoreCase = flag(given.ignoreCase, 'ignoreCase', defaults.ignoreCase);
  const { compare = defaults.compare, order: listed = defaults.listing?.values, nan } = given;
  if (compare !== undefined && typeof compare !== 'function')
    throw new TypeError(mustBe("option 'compare'", 'a function', compare));
  if (listed !== undefined && !Array.isArray(listed))
    throw new TypeError(mustBe("option 'order'", "an Array of values (for a direction, use 'descending')", listed));
  return {
    descending: flag(given.descending, 'descending', defaults.descending),
    nan: choice(nan, 'nan', NAN_CHOICES, defaults.nan),
    nulls: choice(given.nulls, 'nulls', NULLS_CHOICES, defaults.nulls),
    zeros: choice(given.zeros, 'zeros', ZEROS_CHOICES, defaults.zeros),
    collation,
    ignoreCase,
    compare: compare as OrderOptions['compare'],
    mixed: choice(given.mixed, 'mixed', MIXED_CHOICES, defaults.mixed),
    listing: listed && new Listing([...listed], ignoreCase ? lowerCaser(collation) : undefined),
    custom: compare !== undefined || listed !== undefined,
    nanIsGiven: nan !== undefined || defaults.nanIsGiven,
    shortcut: undefined,
    validity: undefined,
  };
}

function checkedCollation(collation: unknown): KeyOrder['collation'] {
  if (COLLATIONS.includes(collation as string) || isCollator(collation)) return collation as KeyOrder['collation'];
  throw new TypeError(
    mustBe(
      "option 'collation'",
      `an Intl.Collator, ${listChoices(COLLATIONS.slice(0, -2))} for text, or 'decimal' or 'version'`,
      collation,
    ),
  );
}
