// Items that are sorted one key at a time. As in a comparator, a later key is needed only for the items that still tie.
import { Arena } from '../base/arena';
import type { Items } from '../base/lists';
import { runThrough } from '../base/steps';
import type { Context } from '../kernel/types';
import type { KeyValues } from '../order/key-statistics';
import { sortIndices } from '../sort/plan';
import { keyOfRanks } from '../sort/ranks';
import { take } from '../sort/take';

export interface TiedItems {
  readonly items: Items;
  /** Each one's index among all the items. This and the rest are undefined before the first key. */
  readonly indexes: Uint32Array | undefined;
  /** A rising number for each group that ties. */
  readonly groups: Uint32Array | undefined;
  /** Each one's place in the order so far. */
  readonly places: Uint32Array | undefined;
}

export class PartialOrder {
  readonly order: Uint32Array;
  /** 1 where a place ties with the one before. */
  readonly ties: Uint8Array;
  private isStarted: boolean = false;

  constructor(
    private readonly items: Items,
    private readonly context: Context,
  ) {
    this.order = context.arena.borrow(Uint32Array, items.length);
    this.ties = context.arena.borrow(Uint8Array, items.length);
  }

  /** Undefined where no two tie. */
  tied(): TiedItems | undefined {
    const { items, order, ties } = this;
    const { arena } = this.context;
    if (!this.isStarted) return { items, indexes: undefined, groups: undefined, places: undefined };
    let count = 0;
    for (let place = 1; place < ties.length; place++) count += ties[place] * (2 - ties[place - 1]);
    if (count === 0) return undefined;
    const places = arena.borrow(Uint32Array, count);
    const indexes = arena.borrow(Uint32Array, count);
    const groups = arena.borrow(Uint32Array, count);
    for (let place = 0, group = 0, next = 0; next < count; place++) {
      group += 1 - ties[place];
      places[next] = place;
      indexes[next] = order[place];
      groups[next] = group;
      next += ties[place] | ties[Math.min(place + 1, ties.length - 1)];
    }
    return { items: runThrough(take(items, indexes, arena)), indexes, groups, places };
  }

  /** Sorts each group by these keys. Gives the tied items' own indexes in their new order, and their new ties. */
  refine(
    { indexes, groups, places }: TiedItems,
    keys: readonly KeyValues[],
    needsTies: boolean,
  ): [Uint32Array, Uint8Array] {
    const { context } = this;
    this.isStarted = true;
    if (!indexes || !groups || !places) {
      runThrough(sortIndices(keys, this.order, context, needsTies ? this.ties : undefined));
      return [this.order, this.ties];
    }
    const order = context.arena.borrow(Uint32Array, places.length);
    const ties = context.arena.borrow(Uint8Array, places.length);
    runThrough(sortIndices([keyOfRanks(groups), ...keys], order, context, ties));
    for (let i = 0; i < places.length; i++) {
      this.order[places[i]] = indexes[order[i]];
      this.ties[places[i]] = ties[i];
    }
    return [order, ties];
  }
}

Arena.keepLayout((arena) => new PartialOrder([], { threads: 1, arena, background: undefined }));
