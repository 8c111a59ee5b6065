import { describeKind } from './kinds';
import type { ResolvedKey } from './types';

export function readKey(item: unknown, selector: ResolvedKey['selector']): unknown {
  if (selector === undefined) return item;
  if (typeof selector === 'function') return selector(item);
  return (item as Record<PropertyKey, unknown> | null | undefined)?.[selector];
}

/** How a message names a key, or a position within its tuples. */
export function nameKey({ selector, position }: ResolvedKey, path: string = ''): string {
  let name: string;
  if (selector === undefined) name = position === undefined ? 'the data' : `column ${position}`;
  else if (typeof selector !== 'function') name = `key '${String(selector)}'`;
  else if (selector.name !== '' && selector.name !== 'by' && selector.name !== 'key') name = `key ${selector.name}()`;
  else name = position === undefined ? 'the key' : `key ${position}`;
  return path === '' ? name : `position ${path} of ${name}`;
}

// Each `at` is empty, or says where the value is: " at index 3".

export function mixedKinds(name: string, first: string, firstAt: string, second: unknown, at: string): TypeError {
  return new TypeError(
    `ordkit: ${name} holds ${first}${firstAt} and ${describeKind(second)}${at}; a key must hold one kind of value`,
  );
}

export function noOrder(name: string, value: unknown, at: string): TypeError {
  return new TypeError(
    `ordkit: ${name} holds ${describeKind(value)}${at}, which has no order; pass a 'by' or 'compare' option`,
  );
}

/** For what `nan: 'throw'` or `nulls: 'throw'` refuses. */
export function refused(name: string, value: unknown, at: string): RangeError {
  const missing = value === null || value === undefined;
  const what = missing ? String(value) : typeof value === 'number' ? 'NaN' : 'an invalid Date';
  return new RangeError(`ordkit: ${name} holds ${what}${at}, and option '${missing ? 'nulls' : 'nan'}' is 'throw'`);
}
