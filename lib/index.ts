export { backend } from './kernel';
export { comparator, compare } from './order/comparator';
export { compareBigInt, compareDate, compareNumber, compareString, compareTotal } from './order/pairs';
export { eq, gt, gte, lt, lte } from './order/relations';
export { argsort, lexsort } from './sort/argsort';
export { sort, sortBy, toSorted } from './sort/sort';

export type { TypedArray } from './base/typed-arrays';
export type { Backend } from './kernel/types';
export type { Comparator, Key, Options, Order } from './order/types';
