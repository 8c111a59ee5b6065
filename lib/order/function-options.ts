import type { CompareFunction } from '../base/built-in-sort';
import { knownComparators } from './known-comparators';
import { DEFAULT_ORDER, OPTION_NAMES, resolveOptions } from './options';
import type { Order } from './order';
import { maskNull, NULL } from './selectors';
import type { Options, KeyOrder } from './types';
import { warnOnce } from './warnings';

/** Options, or in their place a comparator as `sort` takes it. */
export type OptionsOrComparator<T, Given = Options<T>> = Given | CompareFunction<Exclude<T, undefined>>;

/** For a call that takes a comparator in place of its options, as `sort` does. */
export function resolveOptionsOrFunction(
  given: unknown,
  names: readonly string[] = OPTION_NAMES,
  defaults: KeyOrder = DEFAULT_ORDER,
): Order {
  if (typeof given !== 'function') return resolveOptions(given, names, defaults);
  const known = knownComparators.get(given)?.find(({ kind }) => kind === undefined);
  if (known) return known.order;
  const compare = given as CompareFunction;
  if (compare.length === 1) {
    warnOnce(
      'ORDKIT_KEY_AS_COMPARATOR',
      Function.prototype.toString.call(compare),
      () =>
        'a function in place of the options is a comparator, but this one has one parameter; pass a key as { by: fn }',
    );
  }
  return resolveOptions({
    by: maskNull,
    compare: (a: unknown, b: unknown): number => +compare(a === NULL ? null : a, b === NULL ? null : b),
  });
}

/** What is given beside the order, such as a page or a signal. A comparator has none. */
export function otherOptions<Given extends object>(
  given: Given | CompareFunction<never> | undefined,
): Given | undefined {
  return typeof given === 'function' ? undefined : given;
}
