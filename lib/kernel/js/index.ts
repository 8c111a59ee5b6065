import type { Kernel } from '../types';
import { argsort } from './argsort';
import { between } from './between';
import { sortNumbers } from './sort-numbers';

export const jsKernel: Kernel = { sort: sortNumbers, argsort, between, prepare(): void {} };
