// For an opaque key with few distinct inputs, such as `rank[item.status]`: the function ranks one item for each.
// They are so few that every pair of them can be checked, which leaves no room for an unlisted value or a tolerance.
import { Arena } from '../base/arena';
import { builtInSort, type CompareFunction } from '../base/built-in-sort';
import type { Items } from '../base/lists';
import { ELEMENT_SLICE, inSlices, ITEM_SLICE, type Steps } from '../base/steps';
import { ValueMap } from '../base/value-map';
import { take } from '../sort/take';
import { answers } from './confirm';
import type { TiedItems } from './partial-order';

/** The calls that the checks may take, for each item. */
const MAX_CALLS_PER_ITEM = 2;

/** Items that tie in the earlier keys and have one input. */
interface Class {
  readonly example: unknown;
  /** Its place in the list of all classes. */
  readonly code: number;
  rank: number;
  /** Its first and last places in the final order, and its size. */
  first: number;
  last: number;
  size: number;
}

export class DistinctRanks {
  private readonly classes: Class[] = [];
  /** The classes of each group, in the end by rank. */
  private readonly groups: Class[][] = [];
  /** Each item's class. */
  private readonly codes: Uint32Array;
  private byInput: ValueMap<unknown, Class> = new ValueMap();
  private calls: number = 0;

  constructor(
    private readonly tied: TiedItems,
    private readonly laterKeys: number,
    private readonly compare: CompareFunction,
    private readonly arena: Arena,
  ) {
    this.codes = arena.borrow(Uint32Array, tied.items.length);
  }

  /** Each item's rank, or undefined where the inputs are too many. Only under a last key may two of them tie. */
  *rank(inputs: Items): Steps<Uint32Array | undefined> {
    const { compare, arena } = this;
    if (!(yield* inSlices(0, inputs.length, ITEM_SLICE, (from, to) => this.classify(inputs, from, to))))
      return undefined;
    const ranks = arena.borrow(Uint32Array, this.classes.length);
    yield* inSlices(0, this.groups.length, ITEM_SLICE, (from, to) => {
      for (const classes of this.groups.slice(from, to)) {
        builtInSort(classes, (a, b) => compare((a as Class).example, (b as Class).example));
        for (let i = 1; i < classes.length; i++) {
          const rises = this.laterKeys > 0 || +compare(classes[i].example, classes[i - 1].example) > 0;
          classes[i].rank = classes[i - 1].rank + +rises;
        }
        for (const { code, rank } of classes) ranks[code] = rank;
      }
    });
    return yield* take(ranks, this.codes, arena);
  }

  /**
   * Whether the function agrees for every two classes. Where their key does not decide, the later keys do, so it is
   * asked about the last of the one and the first of the next. `places` has each item's place in `sorted`.
   */
  *agree(sorted: Items, places: Uint32Array): Steps<boolean> {
    const { compare } = this;
    yield* inSlices(0, this.codes.length, ELEMENT_SLICE, (from, to) => this.measure(places, from, to));
    // Many classes of one item would cost more than the built-in sort.
    let calls = MAX_CALLS_PER_ITEM * sorted.length;
    let sincePause = 0;
    for (const classes of this.groups) {
      for (let count = 1; count < classes.length; count++) {
        const later = classes[count];
        for (let i = 0; i < count; i++) {
          const earlier = classes[i];
          if (!answers(compare, sorted[earlier.last], sorted[later.first], earlier.rank === later.rank)) return false;
          if (++sincePause % ITEM_SLICE === 0) yield;
          // No later key has been read of an item that is alone in its class. A NaN there would pass on to the next.
          if (this.laterKeys < 2 || Math.min(earlier.size, later.size) > 1) continue;
          if ((calls -= earlier.size * later.size) < 0) return false;
          for (let a = earlier.first; a <= earlier.last; a++) {
            for (let b = later.first; b <= later.last; b++) {
              if (!(+compare(sorted[b], sorted[a]) > 0)) return false;
              if (++sincePause % ITEM_SLICE === 0) yield;
            }
          }
        }
      }
    }
    return true;
  }

  private classify(inputs: Items, from: number, to: number): boolean {
    const { codes, classes } = this;
    const { items, groups } = this.tied;
    for (let i = from; i < to; i++) {
      if (i === 0 || groups?.[i] !== groups?.[i - 1]) {
        this.byInput = new ValueMap();
        this.groups.push([]);
      }
      let found = this.byInput.get(inputs[i]);
      if (!found) {
        if ((this.calls += 2 * this.byInput.size) > MAX_CALLS_PER_ITEM * items.length) return false;
        found = { example: items[i], code: classes.length, rank: 0, first: 0, last: 0, size: 0 };
        this.byInput.set(inputs[i], found);
        classes.push(found);
        this.groups[this.groups.length - 1].push(found);
      }
      codes[i] = found.code;
    }
    return true;
  }

  private measure(places: Uint32Array, from: number, to: number): void {
    const { codes, classes } = this;
    const { indexes } = this.tied;
    for (let i = from; i < to; i++) {
      const found = classes[codes[i]];
      const place = places[indexes === undefined ? i : indexes[i]];
      if (found.size++ === 0 || place < found.first) found.first = place;
      if (place > found.last) found.last = place;
    }
  }
}

const NO_ITEMS: TiedItems = { items: [], indexes: undefined, groups: undefined, places: undefined };
Arena.keepLayout((arena) => new DistinctRanks(NO_ITEMS, 0, () => 0, arena));
