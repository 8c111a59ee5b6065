// Generates an order's reader, comparator and short sort, for keys of numbers or strings. Any other value goes to the
// general path, which is the definition. The source holds no text of a user's: names and functions are arguments.
import type { Items } from '../base/lists';
import { internalised } from '../base/text';
import type { Order } from './order';
import type { Comparison, ResolvedKey } from './types';

/** Takes each value as a key is read. */
export interface Sink {
  store(index: number, value: unknown): void;
}

export type Read = (items: ArrayLike<unknown>, selector: never, sink: Sink, from: number, to: number) => void;

/** All that the source depends on. A name is null for a function, and undefined where the item is its own key. */
export interface CompiledKey {
  readonly name: PropertyKey | null | undefined;
  readonly descending: boolean;
}

/** What a short sort needs of the layers above. */
export interface ShortSortParts {
  /** A key's order, for strings under a collator, or else for `values` of any kind, which it checks. */
  comparerOf(key: ResolvedKey, values: unknown[] | undefined, items: unknown[]): (a: never, b: never) => number;
  /** The general path, for keys that have been read. */
  sortColumns(items: unknown[], order: Order, columns: Items[]): Uint32Array;
  /** The start that three strings share, as dates and URLs do. */
  sharedStart(a: string, b: string, c: string): string;
  /** Orders indexes[from, to) by prefixes[from, to), if it can. At the start of each group that ties, `ends` gets its end. */
  group(prefixes: Float64Array, indexes: Uint32Array, ends: Uint32Array, from: number, to: number): boolean;
}

export interface Compiled {
  /** Of the first key. */
  readonly read: Read;
  /** What `readKey` does, for each key. */
  readonly readers: readonly ((item: unknown, selector: ResolvedKey['selector']) => unknown)[];
  /** `onMissing` hears of each key for which the first item gives undefined. */
  comparator(
    keys: readonly ResolvedKey[],
    orderValues: (a: unknown, b: unknown, key: ResolvedKey) => Comparison,
    onMissing: (pair: unknown[], key: ResolvedKey) => void,
  ): (a: unknown, b: unknown) => Comparison;
  /**
   * A short Array's items in order, or their indexes. It needs Arrays to inherit no indexes. Undefined from within a
   * getter, while the scratch is in use.
   */
  sort(data: unknown[], size: number, order: Order, parts: ShortSortParts, wantsIndexes: boolean): Items | undefined;
}

/** The scratch holds this many items. */
const CAPACITY = 256;
/** Fewer strings are sorted sooner than their prefixes can be made, and fewer than the second if they share a start. */
const [MIN_PREFIXED, MIN_SHARING] = [6, 14];
/** Fewer items are sorted about as soon as they can be seen to be in order. */
const MIN_TESTED = 16;
/** From here the kernel, and so columns too, beat insertion. */
const MIN_FOR_KERNEL = 28;

let serial = 0;

export function compile(keys: readonly CompiledKey[]): Compiled {
  const each = (write: (k: number) => string, between: string = '\n'): string =>
    keys.map((_, k) => write(k)).join(between);
  // With `?.` V8 would box each double.
  const get = (k: number, item: string): string =>
    keys[k].name === undefined ? item : keys[k].name === null ? `select${k}(${item})` : `(${item} ?? EMPTY)[name${k}]`;
  const sign = (k: number): string => (keys[k].descending ? '-1' : '1');
  const less = (k: number): string => (keys[k].descending ? '>' : '<');

  // Each key's values, unless they are plain numbers, and its order, unless that is `<`.
  const columns = each((k) => `values${k}, compare${k}`, ', ');
  // V8 takes an array for a constant only where it is fetched outside all loops.
  const scratch = `const indexes = INDEXES, prefixes = PREFIXES, ${each((k) => `numbers${k} = NUMBERS${k}`, ', ')};`;
  /** Takes up the item at `end`. */
  const hold = `const item = indexes[end];
    ${each((k) => `const m${k} = numbers${k}[item], x${k} = values${k}?.[item];`)}`;
  /** Sets `before` to whether `item` comes before `other`. Ties go by index. */
  const compare = `compared: {
    ${each(
      (k) => `if (values${k} === undefined) {
        const n = numbers${k}[other];
        if (m${k} !== n) { before = m${k} ${less(k)} n; break compared; }
      } else {
        const x = x${k}, y = values${k}[other];
        if (compare${k} !== undefined) {
          const comparison = compare${k}(x, y);
          if (comparison < 0 || comparison > 0) { before = comparison < 0; break compared; }
        } else if (${k === keys.length - 1 ? 'item > other || ' : ''}x !== y) { before = x ${less(k)} y; break compared; }
      }`,
    )}
    before = item < other;
  }`;

  /** Sorts indexes[from, to), which tie in all keys before k: by its numbers or prefixes, and then where those tie. */
  const sortRange = (k: number): string => `
    const count = to - from, hasPrefixes = compare${k} === undefined;
    if (count < (hasPrefixes ? ${MIN_TESTED} : ${MIN_PREFIXED}) || !insert(from, to, hasPrefixes, ${columns})) {
      let start, before = false;
      if (values${k} !== undefined && count >= ${MIN_PREFIXED}) {
        start = parts.sharedStart(values${k}[indexes[from]], values${k}[indexes[from + 1]], values${k}[indexes[to - 1]]);
        if (start !== '' && count < ${MIN_SHARING}) start = undefined;
      }
      for (let end = from; end < to; end++) {
        ${hold}
        const prefix = ${sign(k)} * (values${k} === undefined ? m${k} : start === undefined ? 0 : prefixOf(x${k}, start));
        let place = end;
        for (; place > from && count < ${MIN_FOR_KERNEL}; place--) {
          const earlier = prefixes[place - 1], other = indexes[place - 1];
          if (earlier < prefix) break;
          if (earlier === prefix) {
            ${compare}
            if (!before) break;
          }
          indexes[place] = other;
          prefixes[place] = earlier;
        }
        indexes[place] = item;
        prefixes[place] = prefix;
      }
      if (count >= ${MIN_FOR_KERNEL}) {
        if (!parts.group(prefixes, indexes, ends, from, to)) insert(from, to, false, ${columns});
        else for (let i = from, end; i < to; i = end) {
          if ((end = ends[i]) === i + 1) continue;
          ${k + 1 < keys.length ? `if (end >= i + ${MIN_PREFIXED} && allTie(values${k} ?? numbers${k}, i, end)) sortBy${k + 1}(i, end, parts, ${columns}); else` : ''}
          insert(i, end, false, ${columns});
        }
      }
    }`;

  // V8 shares what it learns between functions of the same source, so each source has a number of its own.
  const source = `'use strict'; // ${serial++}
${each((k) => `const name${k} = names[${k}], NUMBERS${k} = new Float64Array(${CAPACITY});`)}
const INDEXES = new Uint32Array(${CAPACITY}), ends = new Uint32Array(${CAPACITY}), PREFIXES = new Float64Array(${CAPACITY});
const EMPTY = Object.create(null);
let busy = false;

function read(items, select0, sink, i, to) {
  for (; i < to; i++) sink.store(i, ${get(0, 'items[i]')});
}

function comparator(keys, orderValues, onMissing) {
  ${each((k) => `const key${k} = keys[${k}], select${k} = key${k}.selector, byUnits${k} = key${k}.order.collation === 'utf16';`)}
  return (a, b) => {
    ${each(
      (k) => `{
      const x = ${get(k, 'a')}, y = ${get(k, 'b')};
      const areNumbers = typeof x === 'number' && typeof y === 'number';
      if (areNumbers && (x < y || x > y)) return x ${less(k)} y ? -1 : 1;
      if (byUnits${k} && typeof x === 'string' && typeof y === 'string') {
        if (x ${less(k)} y) return -1;
        if (y ${less(k)} x) return 1;
      } else if (!(areNumbers && x === y && Object.is(x, y))) {
        if (x === undefined) onMissing([a, b], key${k});
        const comparison = orderValues(x, y, key${k});
        if (comparison !== 0) return comparison;
      }
    }`,
    )}
    return 0;
  };
}

// Binary insertion after the first run. It first tries the place after the last item's, if that was right last time.
// Where it may, it gives up on items that are not nearly in order.
function insert(from, to, mayGiveUp, ${columns}) {
  ${scratch}
  let end = from + 1, before = false, falls = false;
  for (; end < to; end++) {
    ${hold}
    const other = indexes[end - 1];
    ${compare}
    if (end === from + 1) falls = before;
    else if (before !== falls) break;
  }
  if (mayGiveUp && end < from + 5) return false;
  for (let i = from, j = end - 1; falls && i < j; i++, j--) {
    const item = indexes[i];
    indexes[i] = indexes[j];
    indexes[j] = item;
  }
  for (let last = -2, guess = -2, misses = 0; end < to; end++) {
    if (mayGiveUp && guess < 0 && ++misses > 3 + ((end - from) >> 3)) return false;
    ${hold}
    let low = from;
    for (let high = end; low < high;) {
      const probe = guess >= 0 && guess < high && low <= guess + 1 ? Math.max(low, guess) : (low + high) >> 1;
      const other = indexes[probe];
      ${compare}
      if (before) high = probe;
      else low = probe + 1;
    }
    for (let i = end; i > low; i--) indexes[i] = indexes[i - 1];
    indexes[low] = item;
    guess = low === last + 1 || low === end ? low : -2;
    last = low;
  }
  return true;
}

const unit = (text, at) => (at < text.length ? text.charCodeAt(at) : 0);

// A number that orders strings wherever two differ in it. It passes over a start that most of them share.
function prefixOf(text, start) {
  if (start === '') return unit(text, 0) + unit(text, 1) * 2 ** -16 + unit(text, 2) * 2 ** -32;
  if (text.slice(0, start.length) !== start) return text < start ? -1 : 2 ** 16;
  let prefix = 0;
  // After a character that is not ASCII there is no room for more.
  for (let at = start.length, weight = 1; weight > 2 ** -42; at++, weight *= 2 ** -7) {
    const code = unit(text, at);
    if (code >= 127) return prefix + weight * (127 + code * 2 ** -16);
    prefix += weight * code;
  }
  return prefix;
}

function allTie(values, from, to) {
  while (++from < to && values[INDEXES[from]] === values[INDEXES[from - 1]]);
  return from === to;
}

${each((k) => (k > 0 ? `function sortBy${k}(from, to, parts, ${columns}) { ${scratch} ${sortRange(k)} }` : ''))}

function sort(data, size, order, parts, wantsIndexes) {
  ${scratch}
  const items = new Array(size);
  for (let i = 0; i < size; i++) items[i] = data[indexes[i] = i];
  ${each(
    (k) => `const key${k} = order.keys[${k}], select${k} = key${k}.selector, first${k} = ${get(k, 'items[0]')};
    let values${k}, compare${k}, isCommon${k} = true;
    if (typeof first${k} === 'string') {
      (values${k} = new Array(size))[0] = first${k};
      for (let i = 1; i < size; i++) if (typeof (values${k}[i] = ${get(k, 'items[i]')}) !== 'string') isCommon${k} = false;
    } else {
      for (let i = 0; i < size; i++) {
        const value = i === 0 ? first${k} : ${get(k, 'items[i]')};
        if (typeof value === 'number' && value === value && !Object.is(value, -0)) { numbers${k}[i] = value; continue; }
        values${k} = new Array(size);
        for (let j = 0; j < size; j++) values${k}[j] = j < i ? numbers${k}[j] : j === i ? value : ${get(k, 'items[j]')};
        isCommon${k} = false;
        break;
      }
    }`,
  )}
  if (size >= ${MIN_FOR_KERNEL} && !(${each((k) => `isCommon${k}`, ' && ')})) {
    indexes.set(parts.sortColumns(items, order, [${each((k) => `values${k} ?? numbers${k}.slice(0, size),`)}]));
  } else {
    ${each(
      (k) => `if (values${k} !== undefined && !(isCommon${k} && key${k}.order.collation === 'utf16'))
        compare${k} = parts.comparerOf(key${k}, isCommon${k} ? undefined : values${k}, items);`,
    )}
    const from = 0, to = size;
    ${sortRange(0)}
  }
  if (wantsIndexes) return indexes.slice(0, size);
  const sorted = new Array(size);
  for (let i = 0; i < size; i++) sorted[i] = items[indexes[i]];
  return sorted;
}

return {
  read,
  readers: [${each((k) => `(item, select${k}) => ${get(k, 'item')},`)}],
  comparator,
  sort(data, size, order, parts, wantsIndexes) {
    if (busy) return undefined;
    busy = true;
    try {
      return sort(data, size, order, parts, wantsIndexes);
    } finally {
      busy = false;
    }
  },
};`;
  return new Function('names', source)(
    keys.map(({ name }) => (typeof name === 'string' ? internalised(name) : name)),
  ) as Compiled;
}
