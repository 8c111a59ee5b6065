// Apart from the options, so that a bundle that only compares can leave those out.
import type { ResolvedKey, KeyOrder } from './types';

export const DEFAULT_ORDER: KeyOrder = {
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
  shortcut: undefined,
  validity: undefined,
};

/** The item itself, in the default order. */
export const DEFAULT_KEY: ResolvedKey = {
  selector: undefined,
  path: undefined,
  order: DEFAULT_ORDER,
  position: undefined,
};
