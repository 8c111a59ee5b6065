import { areRelated, relateByClass } from './comparable';
import { kindOf, MAX_TUPLE_DEPTH, timeOf, tooDeep } from './kinds';
import { compareBytes } from './values';

/** Negative, zero or positive. NaN where one side is NaN, and undefined where the two cannot be related at all. */
export function relate(a: unknown, b: unknown, depth: number = 0): number | undefined {
  const kind = kindOf(a);
  if (kind !== kindOf(b)) return undefined;
  switch (kind) {
    case 'missing':
    case 'unordered':
      return undefined;
    case 'Date':
      return timeOf(a) - timeOf(b);
    case 'bytes':
      return compareBytes(a as Uint8Array, b as Uint8Array);
    case 'comparable':
      return areRelated(a, b) ? relateByClass(a, b) : undefined;
    case 'tuple':
      return relateTuples(a as unknown[], b as unknown[], depth + 1);
    default:
      return (a as number) < (b as number) ? -1 : a === b ? 0 : (a as number) > (b as number) ? 1 : NaN;
  }
}

function relateTuples(a: unknown[], b: unknown[], depth: number): number | undefined {
  if (depth > MAX_TUPLE_DEPTH) throw tooDeep('a tuple');
  for (let i = 0; i < a.length && i < b.length; i++) {
    const relation = relate(a[i], b[i], depth);
    if (relation !== 0) return relation;
  }
  return a.length - b.length;
}

/**
 * `a < b` with no coercion: undefined where the kinds differ or have no order.
 * @example lt([1, 9], [1, 10]) // true
 * @example lt(1, '2') // undefined
 */
export function lt(a: unknown, b: unknown): boolean | undefined {
  const relation = relate(a, b);
  return relation === undefined ? undefined : relation < 0;
}

/**
 * `a <= b` with no coercion: undefined where the kinds differ or have no order.
 * @example lte(new Date(5), new Date(5)) // true
 */
export function lte(a: unknown, b: unknown): boolean | undefined {
  const relation = relate(a, b);
  return relation === undefined ? undefined : relation <= 0;
}

/**
 * `a > b` with no coercion: undefined where the kinds differ or have no order.
 * @example gt([1, 10], [1, 9]) // true
 */
export function gt(a: unknown, b: unknown): boolean | undefined {
  return lt(b, a);
}

/**
 * `a >= b` with no coercion: undefined where the kinds differ or have no order.
 * @example gte(0, null) // undefined
 */
export function gte(a: unknown, b: unknown): boolean | undefined {
  return lte(b, a);
}

/**
 * Equality by value: undefined where the kinds differ or have no order. NaN equals nothing, and -0 equals +0.
 * @example eq([1, 'a'], [1, 'a']) // true
 */
export function eq(a: unknown, b: unknown): boolean | undefined {
  const relation = relate(a, b);
  return relation === undefined ? undefined : relation === 0;
}
