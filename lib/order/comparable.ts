// Objects whose class has an order: by a method named Symbol.for('compare'), by `defineOperator`, or from Temporal.
import { className, mustBe } from '../base/describe';

const COMPARE: symbol = Symbol.for('compare');

type Comparable = Record<symbol, (other: unknown) => unknown>;
type Compare = (a: unknown, b: unknown) => unknown;

const TEMPORAL_TAGS: ReadonlySet<unknown> = new Set(
  ['Instant', 'ZonedDateTime', 'PlainDate', 'PlainDateTime', 'PlainTime', 'PlainYearMonth'].map(
    (name) => `Temporal.${name}`,
  ),
);

/** By each class's prototype. */
type Orders = WeakMap<object, Compare>;

/** This copy's own orders, and then those that it has inherited. */
export const definedOrders: Orders[] = [new WeakMap()];

export function defineOrder(prototype: object, compare: Compare): void {
  definedOrders[0].set(prototype, compare);
}

/** Takes on the orders of another copy of this module, now and as they are defined, wherever this one has none. */
export function inheritOrders(others: readonly Orders[]): void {
  definedOrders.push(...others.filter((orders) => !definedOrders.includes(orders)));
}

function orderOf(prototype: object): Compare | undefined {
  for (const orders of definedOrders) {
    const compare = orders.get(prototype);
    if (compare) return compare;
  }
  return undefined;
}

export function hasCompareMethod(value: unknown): boolean {
  return typeof (value as Comparable)[COMPARE] === 'function';
}

export function hasOutsideOrder(value: unknown): boolean {
  return temporalTag(value) !== undefined || widestDefined(value) !== undefined;
}

/** By its tag, so that any polyfill will do. */
export function temporalTag(value: unknown): string | undefined {
  const tag = (value as Record<symbol, unknown>)[Symbol.toStringTag];
  if (!TEMPORAL_TAGS.has(tag)) return undefined;
  const type = (value as { constructor?: { compare?: unknown } }).constructor;
  return typeof type?.compare === 'function' ? (tag as string) : undefined;
}

/** Whether two comparables are of one kind: they share the order, or one's class extends the other's. */
export function areRelated(a: unknown, b: unknown): boolean {
  if (!hasCompareMethod(a) || !hasCompareMethod(b)) return outsideKind(a) === outsideKind(b);
  const inherits = (value: unknown, other: unknown): boolean =>
    Object.prototype.isPrototypeOf.call(Object.getPrototypeOf(other) ?? other, value as object);
  return (a as Comparable)[COMPARE] === (b as Comparable)[COMPARE] || inherits(a, b) || inherits(b, a);
}

export function compareByClass(a: unknown, b: unknown): number {
  let result: unknown;
  if (hasCompareMethod(a)) result = (a as Comparable)[COMPARE](b);
  else if (temporalTag(a)) result = ((a as object).constructor as unknown as { compare: Compare }).compare(a, b);
  else result = compareAsDefined(a, b);
  if (typeof result === 'number' || typeof result === 'bigint') return Number(result);
  throw new TypeError(mustBe(`the result of ${className(a as object)}'s 'compare' method`, 'a number', result));
}

/** The same for the strict relations. An overload may decline a pair, and then they have no answer. */
export function relateByClass(a: unknown, b: unknown): number | undefined {
  if (hasCompareMethod(a) || temporalTag(a)) return compareByClass(a, b);
  const result = compareAsDefined(a, b);
  return typeof result === 'number' || typeof result === 'bigint' ? Number(result) : undefined;
}

function outsideKind(value: unknown): unknown {
  return temporalTag(value) ?? widestDefined(value);
}

function widestDefined(value: unknown): object | undefined {
  let widest: object | undefined;
  for (
    let type = Object.getPrototypeOf(value) as object | null;
    type;
    type = Object.getPrototypeOf(type) as object | null
  ) {
    if (orderOf(type)) widest = type;
  }
  return widest;
}

/** The answer for the narrowest class of both that gives one. */
function compareAsDefined(a: unknown, b: unknown): unknown {
  for (
    let type = Object.getPrototypeOf(a) as object | null;
    type;
    type = Object.getPrototypeOf(type) as object | null
  ) {
    const result = Object.prototype.isPrototypeOf.call(type, b as object) ? orderOf(type)?.(a, b) : undefined;
    if (result !== undefined) return result;
  }
  return undefined;
}
