// Objects that bring their own order, in a method named Symbol.for('compare').
import { className, mustBe } from '../base/describe';

export const COMPARE: symbol = Symbol.for('compare');

type Comparable = Record<symbol, (other: unknown) => unknown>;

export function isComparable(value: unknown): boolean {
  return typeof (value as Comparable)[COMPARE] === 'function';
}

/** Whether two comparables are of one kind: they share the method, or one's class extends the other's. */
export function areRelated(a: unknown, b: unknown): boolean {
  const inherits = (value: unknown, other: unknown): boolean =>
    Object.prototype.isPrototypeOf.call(Object.getPrototypeOf(other) ?? other, value as object);
  return (a as Comparable)[COMPARE] === (b as Comparable)[COMPARE] || inherits(a, b) || inherits(b, a);
}

export function compareByMethod(a: unknown, b: unknown): number {
  const result = (a as Comparable)[COMPARE](b);
  if (typeof result === 'number' || typeof result === 'bigint') return Number(result);
  throw new TypeError(mustBe(`the result of ${className(a as object)}'s 'compare' method`, 'a number', result));
}
