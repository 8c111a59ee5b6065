import { runNow } from '../../base/steps';
import type { TypedArray } from '../../base/typed-arrays';
import type { Kernel, NumberOrder } from '../types';
import { argsort } from './argsort';
import { between } from './between';
import { gather } from './gather';
import { sortNumbers } from './sort-numbers';

export const jsKernel: Kernel = {
  sort: sortNumbers,
  sortNow: (values: TypedArray, order: NumberOrder): void => runNow(sortNumbers(values, order)),
  argsort,
  between,
  gather,
  prepare(): void {},
  lend: (): undefined => undefined,
};
