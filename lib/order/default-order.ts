// Apart from the options, so that a bundle that only compares can leave those out.
import type { ResolvedOrder } from './types';

export const DEFAULT_ORDER: ResolvedOrder = {
  descending: false,
  nan: 'last',
  nulls: 'last',
  zeros: 'signed',
  collation: 'utf16',
  ignoreCase: false,
  compare: undefined,
  mixed: undefined,
  listing: undefined,
  custom: false,
  nanIsGiven: false,
  witnesses: undefined,
};
