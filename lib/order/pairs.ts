import { mustBe } from '../base/describe';
import { DEFAULT_ORDER } from './default-order';
import { isDate, type Kind, kindOf, timeOf } from './kinds';
import { orderNumbers, totalOrder } from './numbers';
import type { Comparison } from './types';

/**
 * Numbers in the order -Infinity … -0, +0 … Infinity, NaN.
 * @example [3, NaN, 1].sort(compareNumber) // [1, 3, NaN]
 */
export function compareNumber(a: number, b: number): Comparison {
  if (typeof a !== 'number' || typeof b !== 'number') throw wrongKind('compareNumber', 'number', a, b);
  return orderNumbers(a, b, DEFAULT_ORDER);
}

/**
 * Numbers by IEEE 754 totalOrder: a NaN goes to the end that its sign bit names, and by its payload.
 * @example [0, Infinity, -0].sort(compareTotal) // [-0, 0, Infinity]
 */
export function compareTotal(a: number, b: number): Comparison {
  if (typeof a !== 'number' || typeof b !== 'number') throw wrongKind('compareTotal', 'number', a, b);
  return totalOrder(a, b);
}

/**
 * Strings by UTF-16 code unit, as `<` has it.
 * @example ['a', 'B'].sort(compareString) // ['B', 'a']
 */
export function compareString(a: string, b: string): Comparison {
  if (typeof a !== 'string' || typeof b !== 'string') throw wrongKind('compareString', 'string', a, b);
  return a < b ? -1 : a === b ? 0 : 1;
}

/**
 * BigInts of any size, by value.
 * @example [10n, 9n].sort(compareBigInt) // [9n, 10n]
 */
export function compareBigInt(a: bigint, b: bigint): Comparison {
  if (typeof a !== 'bigint' || typeof b !== 'bigint') throw wrongKind('compareBigInt', 'bigint', a, b);
  return a < b ? -1 : a === b ? 0 : 1;
}

/**
 * Dates by time, with invalid ones last.
 * @example compareDate(new Date(0), new Date(NaN)) // -1
 */
export function compareDate(a: Date, b: Date): Comparison {
  if (!isDate(a) || !isDate(b)) throw wrongKind('compareDate', 'Date', a, b);
  return orderNumbers(timeOf(a), timeOf(b), DEFAULT_ORDER);
}

function wrongKind(name: string, kind: Kind, a: unknown, b: unknown): TypeError {
  const firstIsRight = kindOf(a) === kind;
  const subject = `the ${firstIsRight ? 'second' : 'first'} argument of ${name}`;
  return new TypeError(mustBe(subject, `a ${kind}`, firstIsRight ? b : a));
}
