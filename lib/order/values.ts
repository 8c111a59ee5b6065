import { mustBe } from '../base/describe';
import { areRelated, compareByMethod } from './comparable';
import { mixedKinds, nameKey, noOrder, refused } from './keys';
import { describeKind, type Kind, kindOf, MAX_TUPLE_DEPTH, timeOf, tooDeep } from './kinds';
import { orderNumbers, reverse, signOf } from './numbers';
import { orderStrings } from './strings';
import type { Comparison, ResolvedKey } from './types';

/** The order of two values of one key: the definition that every bulk call must agree with. */
export function orderValues(a: unknown, b: unknown, key: ResolvedKey, depth: number = 0): Comparison {
  const { order } = key;
  if (order.compare === undefined) {
    if (typeof a === 'number' && typeof b === 'number' && a === a && b === b) return orderNumbers(a, b, order);
    if (typeof a === 'string' && typeof b === 'string') return orderStrings(a, b, order);
  }
  return orderOthers(a, b, key, depth);
}

/** The order of two items whose keys have been read already. */
export function orderKeyLists(a: readonly unknown[], b: readonly unknown[], keys: readonly ResolvedKey[]): Comparison {
  let comparison: Comparison = 0;
  for (let i = 0; comparison === 0 && i < keys.length; i++) comparison = orderValues(a[i], b[i], keys[i]);
  return comparison;
}

export function compareBytes(a: Uint8Array, b: Uint8Array): Comparison {
  const common = a === b ? 0 : Math.min(a.length, b.length);
  for (let i = 0; i < common; i++) {
    if (a[i] !== b[i]) return a[i] < b[i] ? -1 : 1;
  }
  return signOf(a.length - b.length);
}

function orderOthers(a: unknown, b: unknown, key: ResolvedKey, depth: number): Comparison {
  const { order } = key;
  const aMissing = a === null || a === undefined;
  const bMissing = b === null || b === undefined;
  if (aMissing || bMissing) {
    if (order.nulls === 'throw') throw refused(nameKey(key), aMissing ? a : b, '');
    if (aMissing && bMissing) return a === b ? 0 : a === null ? -1 : 1;
    if (order.compare === undefined) checkedKind(aMissing ? b : a, key);
    return aMissing === (order.nulls === 'first') ? -1 : 1;
  }
  const { compare, descending } = order;
  if (compare !== undefined) return directed(checkedResult(compare(a, b), key), descending);

  const kind = checkedKind(a, key);
  if (checkedKind(b, key) !== kind || (kind === 'comparable' && !areRelated(a, b)))
    throw mixedKinds(nameKey(key), describeKind(a), '', b, '');
  switch (kind) {
    case 'number':
      return orderNumbers(a as number, b as number, order);
    case 'Date':
      return orderNumbers(timeOf(a), timeOf(b), order);
    case 'bytes':
      return directed(compareBytes(a as Uint8Array, b as Uint8Array), descending);
    case 'comparable':
      return directed(signOf(compareByMethod(a, b)), descending);
    case 'tuple':
      return orderTuples(a as unknown[], b as unknown[], key, depth + 1);
    default:
      return directed((a as bigint) < (b as bigint) ? -1 : a === b ? 0 : 1, descending);
  }
}

function orderTuples(a: unknown[], b: unknown[], key: ResolvedKey, depth: number): Comparison {
  if (depth > MAX_TUPLE_DEPTH) throw tooDeep(nameKey(key));
  for (let i = 0; i < a.length && i < b.length; i++) {
    const comparison = orderValues(a[i], b[i], key, depth);
    if (comparison !== 0) return comparison;
  }
  return directed(signOf(a.length - b.length), key.order.descending);
}

function checkedKind(value: unknown, key: ResolvedKey): Kind {
  const kind = kindOf(value);
  if (kind === 'unordered') throw noOrder(nameKey(key), value, '');
  if (key.order.nan === 'throw' && isNanLike(value, kind)) throw refused(nameKey(key), value, '');
  return kind;
}

export function isNanLike(value: unknown, kind: Kind): boolean {
  return Number.isNaN(kind === 'Date' ? timeOf(value) : value);
}

/** A boolean from `a > b` is the commonest mistake in a comparator, and would leave data half sorted. */
function checkedResult(result: unknown, key: ResolvedKey): Comparison {
  if (typeof result === 'number' || typeof result === 'bigint') return signOf(result as number);
  throw new TypeError(mustBe(`the result of 'compare' for ${nameKey(key)}`, 'a number', result));
}

function directed(comparison: Comparison, descending: boolean): Comparison {
  return descending ? reverse(comparison) : comparison;
}
