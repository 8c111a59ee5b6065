export { lowerBound, upperBound } from './collections/bounds';
export { merge } from './collections/merge';
export { PriorityQueue } from './collections/priority-queue';
export { explain } from './comparators/recognise';
export { backend } from './kernel';
export { comparator, compare } from './order/comparator';
export { compareBigInt, compareDate, compareNumber, compareString, compareTotal } from './order/pairs';
export { eq, gt, gte, lt, lte } from './order/relations';
export { argsort, lexsort } from './sort/argsort';
export { argsortAsync, toSortedAsync } from './sort/async';
export { isSorted, rank } from './sort/rank';
export { nth, topK } from './sort/select';
export { sort, sortBy, toSorted } from './sort/sort';

export type { TypedArray } from './base/typed-arrays';
export type { Explanation } from './comparators/recognise';
export type { Backend } from './kernel/types';
export type { AsyncOptions, AsyncSortOptions, Comparator, Key, Options, Order } from './order/types';
