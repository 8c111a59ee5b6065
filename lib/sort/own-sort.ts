// Arrays that track their changes, as Mongoose's and MobX's do, have a `sort` of their own.
import { type CompareFunction, isPlainSort } from '../base/built-in-sort';

/** The methods that are running, and their Arrays. One that calls ordkit, on itself or on a copy, is not called again. */
const running: unknown[] = [];

/** Calls the data's own `sort`, and says whether there was one to call. */
export function callOwnSort(data: { sort?: unknown }, compare: CompareFunction): boolean {
  const method = data.sort;
  if (typeof method !== 'function' || isPlainSort(method) || running.includes(method) || running.includes(data))
    return false;
  const depth = running.length;
  // A vm timeout skips `finally`.
  if (depth === 0) void Promise.resolve().then((): unknown => running.splice(0));
  running.push(method, data);
  try {
    method.call(data, compare);
  } finally {
    running.length = depth;
  }
  return true;
}
