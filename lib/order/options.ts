import { listChoices, mustBe } from '../base/describe';
import { isTypedArray } from '../base/typed-arrays';
import { isCollator } from './collators';
import type { Order, ResolvedKey, ResolvedOptions, ResolvedOrder } from './types';

type Given = Record<string, unknown>;

export const DEFAULT_ORDER: ResolvedOrder = {
  descending: false,
  nan: 'last',
  nulls: 'last',
  zeros: 'signed',
  collation: 'utf16',
  ignoreCase: false,
  compare: undefined,
};
export const DEFAULT_OPTIONS: ResolvedOptions = ownKeyOptions(DEFAULT_ORDER);

export const ORDER_NAMES: readonly string[] = Object.keys(DEFAULT_ORDER);
export const OPTION_NAMES: readonly string[] = ['by', ...ORDER_NAMES, 'threads'];
const KEY_NAMES: readonly string[] = ['key', ...ORDER_NAMES];
const NAN_CHOICES: readonly ResolvedOrder['nan'][] = ['last', 'first', 'throw', 'ieee'];
const NULLS_CHOICES: readonly ResolvedOrder['nulls'][] = ['last', 'first', 'throw'];
const ZEROS_CHOICES: readonly ResolvedOrder['zeros'][] = ['signed', 'equal'];
const COLLATIONS: readonly string[] = ['utf16', 'codepoint', 'natural'];

/** Options under which each item is its own key. */
export function ownKeyOptions(order: ResolvedOrder, threads: number = Infinity): ResolvedOptions {
  return { keys: [{ selector: undefined, order, position: undefined }], threads };
}

/** Checks what a user passed and fills in the defaults. `names` are the options that the call takes. */
export function resolveOptions(
  options: unknown,
  names: readonly string[] = OPTION_NAMES,
  defaults: ResolvedOrder = DEFAULT_ORDER,
): ResolvedOptions {
  if (options === undefined) return defaults === DEFAULT_ORDER ? DEFAULT_OPTIONS : ownKeyOptions(defaults);
  const given = checkNames(options, names);
  return resolveGiven(given, given.by, defaults);
}

/** The same with the keys given apart. */
export function resolveOptionsBy(by: unknown, options: unknown): ResolvedOptions {
  if (options !== undefined) return resolveGiven(checkNames(options, OPTION_NAMES), by, DEFAULT_ORDER);
  return by === undefined ? DEFAULT_OPTIONS : { keys: resolveKeys(by, DEFAULT_ORDER), threads: Infinity };
}

function resolveGiven(given: Given, by: unknown, defaults: ResolvedOrder): ResolvedOptions {
  const order = resolveOrder(given, defaults);
  const threads = given.threads === undefined ? Infinity : positiveInteger(given.threads, 'threads');
  return by === undefined ? ownKeyOptions(order, threads) : { keys: resolveKeys(by, order), threads };
}

export function resolveKeys(by: unknown, defaults: ResolvedOrder): ResolvedKey[] {
  if (!Array.isArray(by)) return [resolveKey(by, defaults, undefined)];
  // With no keys at all, everything ties.
  if (by.length === 0) return [resolveKey((): number => 0, DEFAULT_ORDER, undefined)];
  const keys: ResolvedKey[] = [];
  for (let position = 0; position < by.length; position++) keys.push(resolveKey(by[position], defaults, position));
  return keys;
}

export function checkNames(options: unknown, names: readonly string[]): Given {
  if (typeof options !== 'object' || options === null || Array.isArray(options) || isTypedArray(options)) {
    throw new TypeError(mustBe('options', 'an object', options));
  }
  let empty = true;
  for (const name in options) {
    empty = false;
    if (!names.includes(name)) throw new TypeError(`ordkit: unknown option '${name}'; expected ${listChoices(names)}`);
  }
  // A Map or an Intl.Collator would otherwise pass as no options at all.
  if (empty && Object.prototype.toString.call(options) !== '[object Object]') {
    throw new TypeError(mustBe('options', 'a plain object', options));
  }
  return options as Given;
}

export function positiveInteger(value: unknown, name: string): number {
  if (Number.isInteger(value) && (value as number) > 0) return value as number;
  throw new TypeError(mustBe(`option '${name}'`, 'a positive integer', value));
}

export function abortSignal(value: unknown): AbortSignal | undefined {
  if (value === undefined || typeof (value as AbortSignal | null)?.addEventListener === 'function')
    return value as AbortSignal | undefined;
  throw new TypeError(mustBe("option 'signal'", 'an AbortSignal', value));
}

export function flag(value: unknown, name: string, fallback: boolean): boolean {
  if (value === undefined) return fallback;
  if (typeof value === 'boolean') return value;
  throw new TypeError(mustBe(`option '${name}'`, 'true or false', value));
}

export function choice<T extends string, F>(value: unknown, name: string, choices: readonly T[], fallback: F): T | F {
  if (value === undefined) return fallback;
  if (choices.includes(value as T)) return value as T;
  throw new TypeError(mustBe(`option '${name}'`, listChoices(choices), value));
}

function resolveKey(key: unknown, defaults: ResolvedOrder, position: number | undefined): ResolvedKey {
  if (isSelector(key)) return { selector: key, order: defaults, position };
  if (typeof key !== 'object' || key === null || Array.isArray(key)) {
    throw new TypeError(mustBe('a key', 'a property name, a function or { key, ...order }', key));
  }
  const given = checkNames(key, KEY_NAMES);
  const selector = given.key;
  if (!isSelector(selector)) throw new TypeError(mustBe("option 'key'", 'a property name or a function', selector));
  return { selector, order: resolveOrder(given, defaults), position };
}

function isSelector(value: unknown): value is NonNullable<ResolvedKey['selector']> {
  return (
    typeof value === 'string' || typeof value === 'function' || typeof value === 'number' || typeof value === 'symbol'
  );
}

function resolveOrder(given: Given, defaults: ResolvedOrder): ResolvedOrder {
  const { collation, compare } = given;
  if (
    collation !== undefined &&
    !(typeof collation === 'string' ? COLLATIONS.includes(collation) : isCollator(collation))
  ) {
    throw new TypeError(mustBe("option 'collation'", `an Intl.Collator, ${listChoices(COLLATIONS)}`, collation));
  }
  if (compare !== undefined && typeof compare !== 'function') {
    throw new TypeError(mustBe("option 'compare'", 'a function', compare));
  }
  return {
    descending: flag(given.descending, 'descending', defaults.descending),
    nan: choice(given.nan, 'nan', NAN_CHOICES, defaults.nan),
    nulls: choice(given.nulls, 'nulls', NULLS_CHOICES, defaults.nulls),
    zeros: choice(given.zeros, 'zeros', ZEROS_CHOICES, defaults.zeros),
    collation: (collation as Order['collation']) ?? defaults.collation,
    ignoreCase: flag(given.ignoreCase, 'ignoreCase', defaults.ignoreCase),
    compare: (compare as Order['compare']) ?? defaults.compare,
  };
}
