import { describe } from '../base/describe';
import { describeKind, kindOf, RANK_OF_KIND } from './kinds';
import type { ResolvedKey, KeyOrder } from './types';
import { warnOnce } from './warnings';

const MAX_CACHED_NAME_LENGTH = 200;

/** Only such a name is kept in a cache, since names may come from strangers. */
export function isShortName(name: unknown): boolean {
  return typeof name !== 'string' || name.length <= MAX_CACHED_NAME_LENGTH;
}

export function readKey(item: unknown, selector: ResolvedKey['selector']): unknown {
  if (selector === undefined) return item;
  if (typeof selector === 'function') return selector(item);
  return (item as Record<PropertyKey, unknown> | null | undefined)?.[selector];
}

/** Stands in for null, which `sort` hands to a comparator and option `compare` does not. */
export const NULL: object = {};

/** The key of a comparator that is given in place of options. */
export const maskNull = (item: unknown): unknown => (item === null ? NULL : item);

/** Whether numbers are their own keys, in their own order. The kernel can then take a typed array as it is. */
export function isOwnNumberKey({ selector, order }: ResolvedKey): boolean {
  return selector === undefined && !order.custom;
}

export function callsUser({ selector, order }: ResolvedKey): boolean {
  return typeof selector === 'function' || order.compare !== undefined;
}

/** How a message names a key, or a position within its tuples. */
export function nameKey({ selector, path, position }: ResolvedKey, within: string = ''): string {
  let name: string;
  if (selector === undefined) name = position === undefined ? 'the data' : `column ${position}`;
  else if (typeof selector !== 'function' || path) name = `key '${path ?? String(selector)}'`;
  else if (selector.name !== '' && selector.name !== 'by' && selector.name !== 'key') name = `key ${selector.name}()`;
  else name = position === undefined ? 'the key' : `key ${position}`;
  return within === '' ? name : `position ${within} of ${name}`;
}

// Each `at` is empty, or says where the value is: " at index 3".

/** Throws unless the key may hold both of these values, which differ in kind. */
export function checkMixture(
  key: ResolvedKey,
  within: string,
  first: unknown,
  firstAt: string,
  second: unknown,
  at: string,
): void {
  const mixable = Math.max(RANK_OF_KIND[kindOf(first)], RANK_OF_KIND[kindOf(second)]) <= RANK_OF_KIND.tuple;
  if (mixable && key.order.mixed === 'by-kind') return;
  refuseOrWarn(key, () => {
    const kinds = `${describeKind(first)}${firstAt} and ${describeKind(second)}${at}`;
    return `${nameKey(key, within)} holds ${kinds}; a key must hold one kind of value${mixable ? ", unless option 'mixed' is 'by-kind'" : ''}`;
  });
}

export function checkUnordered(key: ResolvedKey, within: string, value: unknown, at: string): void {
  refuseOrWarn(
    key,
    () =>
      `${nameKey(key, within)} holds ${describeKind(value)}${at}, which has no order; pass a 'by' or 'compare' option`,
  );
}

/** A name with a dot may be in a program that counts on it to throw nothing. */
function refuseOrWarn({ path, order }: ResolvedKey, message: () => string): void {
  if (path === undefined || order.mixed === 'throw') throw new TypeError(`ordkit: ${message()}`);
  warnOnce('ORDKIT_UNORDERED_PATH', path, message);
}

/** For what `nan: 'throw'` or `nulls: 'throw'` refuses. */
export function refused(name: string, value: unknown, at: string, order?: KeyOrder): RangeError {
  const missing = value === null || value === undefined;
  const what = missing
    ? String(value)
    : typeof value === 'number'
      ? 'NaN'
      : typeof value === 'string'
        ? `${describe(value)}, which is no ${order?.collation === 'version' ? 'version' : 'number'},`
        : 'an invalid Date';
  return new RangeError(`ordkit: ${name} holds ${what}${at}, and option '${missing ? 'nulls' : 'nan'}' is 'throw'`);
}
