import type { Kernel } from '../types';
import { argsort } from './argsort';
import { between } from './between';
import { gather } from './gather';
import { sortNumbers } from './sort-numbers';

export const jsKernel: Kernel = {
  sort: sortNumbers,
  argsort,
  between,
  gather,
  prepare(): void {},
  lend: (): undefined => undefined,
};
