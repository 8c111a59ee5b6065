import { inSlices, ITEM_SLICE, type Steps } from '../../base/steps';
import type { Run } from '../../kernel/types';
import { type KeyValues, readEachKey } from '../../keys/key-values';
import { DEFAULT_ORDER, keyOf } from '../../order/options';
import { atIndex } from '../../order/shape';
import type { ResolvedKey } from '../../order/types';
import { orderValues } from '../../order/values';
import { arrangeInto, rankedKey } from '../../sort/arrange';
import { textOf } from '../ascii';
import type { Block } from './block';
import type { Ordering } from './ordering';

const LENGTH_BYTES: number = 4;

/**
 * For `--locale`. A collator has no form in bytes, so these keys come in parts (see `KeyWriter.endPart`), which are
 * decoded and ordered as the library orders strings. Parts alternate: bytes, then text for the collator.
 */
export class CollatedOrdering implements Ordering {
  readonly recordCost: number;
  readonly keyByteCost: number = 4;
  private readonly parts: ResolvedKey[] = [];

  /** `descending` has a place for each text. `direction` is as in ByteOrdering. */
  constructor(
    collation: Intl.Collator,
    descending: readonly boolean[],
    private readonly direction: number,
  ) {
    const plain: ResolvedKey = keyOf(undefined, DEFAULT_ORDER, undefined);
    for (const down of descending)
      this.parts.push(plain, { ...plain, order: { ...DEFAULT_ORDER, collation, descending: down } });
    this.parts.push(plain);
    this.recordCost = 100 + 100 * this.parts.length;
  }

  *arrange(block: Block, order: Uint32Array, ties: Uint8Array | undefined, run: Run): Steps {
    const keys: KeyValues[] = [];
    for (const [part, key] of this.parts.entries()) {
      const values: string[] = [];
      yield* inSlices(0, block.count, ITEM_SLICE, (from: number, to: number): void => {
        for (let i = from; i < to; i++) values.push(decodePart(block, i, part));
      });
      keys.push(...(yield* readEachKey(values, [key], atIndex, run.room)));
    }
    if (this.direction !== 0) keys.push(yield* rankedKey([block.records.column(this.direction < 0)], block.count, run));
    yield* arrangeInto(order, keys, run, ties);
  }

  compare(a: Block, i: number, b: Block, j: number): number {
    for (let part = 0; part < this.parts.length; part++) {
      const comparison = orderValues(decodePart(a, i, part), decodePart(b, j, part), this.parts[part]);
      if (comparison !== 0) return comparison;
    }
    return this.direction * a.records.compare(i, b.records, j);
  }
}

/** A key may end early, as that of a blank row does. */
function decodePart({ keys }: Block, index: number, part: number): string {
  const keyEnd = keys.spans[2 * index + 1];
  let start = keys.spans[2 * index];
  for (let skipped = 0; skipped < part && start < keyEnd; skipped++) start += LENGTH_BYTES + keys.view.getUint32(start);
  const length = start < keyEnd ? keys.view.getUint32(start) : 0;
  start += LENGTH_BYTES;
  return length === 0 ? '' : textOf(keys.bytes, start, start + length, part % 2 ? 'utf8' : 'latin1');
}
