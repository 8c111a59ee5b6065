import type { TypedArray } from '../base/typed-arrays';

export type ItemOf<Data> = Data extends Iterable<infer Item> ? Item : never;

/** The same typed array class, else an Array. */
export type SortedCopy<Data> = Data extends TypedArray ? Data : ItemOf<Data>[];
