import { runThrough, type Steps } from '../base/steps';
import { kernel, runNow } from '../kernel';
import type { Run } from '../kernel/types';
import { isOwnNumberKey, readEachKey, refuseNan } from '../keys/key-values';
import { readNumberList, writeNumberList } from '../keys/number-list';
import { atIndex, type Locate } from '../order/shape';
import type { ResolvedKey, ResolvedOptions } from '../order/types';
import { arrange, isInOrder } from './arrange';
import { arrangeFew, MAX_FEW, MAX_INSERTED } from './few';
import { callsUser, checkItemCount, copyItems } from './input';
import { copyInto, gather, permuteItems } from './permute';

/** `undefinedLast` treats undefined as the built-in sort does: it goes to the end, and no key is read from it. */
export function sortArray(data: unknown[], options: ResolvedOptions, undefinedLast: boolean): void {
  checkItemCount(data.length, 'an Array');
  if (!Array.prototype.includes.call(data, undefined)) return sortItemsNow(data, options);

  const original = copyItems(data);
  const indexes: number[] = [];
  let present = 0;
  original.forEach((item: unknown, index: number): void => {
    present++;
    if (item !== undefined || !undefinedLast) indexes.push(index);
  });
  const sorted = indexes.map((index: number): unknown => original[index]);
  sortItemsNow(sorted, options, (index: number): string => atIndex(indexes[index]));
  try {
    for (let i = 0; i < present; i++) data[i] = sorted[i];
    for (let i = present; i < original.length; i++) delete data[i];
  } catch (error) {
    throw refusedWrite(error, data, original);
  }
}

/** Sorts an Array with no holes in place. Keys are read from a copy, so that no key function can lose an item. */
export function* sortItems(items: unknown[], keys: readonly ResolvedKey[], run: Run, locate: Locate): Steps {
  const [key] = keys;
  const { room } = run;
  const numbers = isOwnNumberKey(key) ? yield* readNumberList(items, room) : undefined;
  if (numbers) {
    if (key.order.nan === 'throw') yield* refuseNan(numbers, key, locate);
    yield* kernel().sort(numbers, key.order, run);
    return yield* writing(writeNumberList(numbers, items), items, []);
  }
  const spare = room.borrowArray(items.length);
  if (spare) yield* copyInto(items, spare);
  const original = spare ?? room.adopt(copyItems(items));
  const keyValues = yield* readEachKey(original, keys, locate, room);
  if (!(yield* isInOrder(keyValues, original.length))) {
    yield* writing(
      permuteItems(original, yield* arrange(keyValues, original.length, run), items, room),
      items,
      original,
    );
  } else if (keys.some(callsUser)) {
    // A user's function may have changed the Array.
    yield* writing(copyInto(original, items), items, original);
  }
}

export function sortItemsNow(items: unknown[], options: ResolvedOptions, locate: Locate = atIndex): void {
  const { keys } = options;
  if (items.length > (keys[0].selector === undefined ? MAX_INSERTED : MAX_FEW))
    return runNow(options.threads, (run: Run): Steps => sortItems(items, keys, run, locate));
  const original = copyItems(items);
  const order = arrangeFew(original, options, locate);
  try {
    if (order) gather(original, order, items);
    else if (keys.some(callsUser)) runThrough(copyInto(original, items));
  } catch (error) {
    throw refusedWrite(error, items, original);
  }
}

function* writing(writes: Steps, data: unknown[], original: unknown[]): Steps {
  try {
    yield* writes;
  } catch (error) {
    throw refusedWrite(error, data, original);
  }
}

/** Puts the Array back as it was, and gives the error to throw. */
function refusedWrite(cause: unknown, data: unknown[], original: unknown[]): unknown {
  for (let i = 0; i < original.length; i++) {
    if (i in original) Reflect.set(data, i, original[i]);
    else Reflect.deleteProperty(data, i);
  }
  if (!(cause instanceof TypeError)) return cause;
  return new TypeError(`ordkit: the Array cannot be sorted in place (${cause.message}); use toSorted`, { cause });
}
