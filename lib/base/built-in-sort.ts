// The engine's own sorts, saved before `ordkit/register` can stand in for them.
import type { TypedArray } from './typed-arrays';

export type CompareFunction<T = unknown> = (a: T, b: T) => number;

const sortArray: (this: unknown[], compare?: CompareFunction) => unknown = Array.prototype.sort;
const sortTyped: (this: TypedArray, compare?: CompareFunction) => unknown = Int8Array.prototype.sort;
const sourceOf: (this: unknown) => string = Function.prototype.toString;
/** Other realms' built-ins, and what stands in for this realm's. */
const plainSorts: WeakSet<object> = new WeakSet();

export function builtInSort<Data extends unknown[] | TypedArray>(data: Data, compare?: CompareFunction): Data {
  if (Array.isArray(data)) sortArray.call(data, compare);
  else sortTyped.call(data, compare);
  return data;
}

/** Whether it is the engine's method of that name, from any realm. */
export function isBuiltIn(method: unknown, name: string): boolean {
  return (
    typeof method === 'function' &&
    sourceOf.call(method).replace(/\s+/g, ' ') === `function ${name}() { [native code] }`
  );
}

/** Whether the method sorts as the built-in does and does nothing else. */
export function isPlainSort(method: object): boolean {
  if (method === sortArray || method === sortTyped || plainSorts.has(method)) return true;
  if (isBuiltIn(method, 'sort')) plainSorts.add(method);
  return plainSorts.has(method);
}

export function addStandIn(method: object): void {
  plainSorts.add(method);
}
