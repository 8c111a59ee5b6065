import type { Kernel } from '../types';
import { argsort } from './argsort';
import { sortNumbers } from './sort-numbers';

export const jsKernel: Kernel = { sort: sortNumbers, argsort, prepare(): void {} };
