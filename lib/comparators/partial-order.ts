// Items that are sorted one key at a time. As in a comparator, a later key is needed only for the items that still tie.
import { Arena } from '../base/arena';
import type { Items } from '../base/lists';
import { ELEMENT_SLICE, inSlices, type Steps } from '../base/steps';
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

type Groups = { readonly [Name in keyof TiedItems]: NonNullable<TiedItems[Name]> };

export class PartialOrder {
  /** After `refine`: the tied items' own indexes in their new order, and their new ties. */
  latest: readonly [Uint32Array, Uint8Array];

  /** It fills `order`, and `ties` with 1 where a place ties with the one before. */
  constructor(
    private readonly items: Items,
    readonly order: Uint32Array,
    readonly ties: Uint8Array,
    private readonly context: Context,
  ) {
    this.latest = [order, ties];
  }

  /** Before the first key. */
  all(): TiedItems {
    return { items: this.items, indexes: undefined, groups: undefined, places: undefined };
  }

  /** After it. Undefined where no two tie. */
  *tied(): Steps<TiedItems | undefined> {
    const { items, order, ties } = this;
    const { arena } = this.context;
    const first = ties.indexOf(1);
    if (first < 0) return undefined;
    let count = 0;
    yield* inSlices(first, ties.length, ELEMENT_SLICE, (from, to) => (count += countTied(ties, from, to)));
    const [places, groups] = [arena.borrow(Uint32Array, count), arena.borrow(Uint32Array, count)];
    let next = 0;
    yield* inSlices(
      0,
      ties.length,
      ELEMENT_SLICE,
      (from, to) => (next = listTied(ties, places, groups, next, from, to)),
    );
    const indexes = yield* take(order, places, arena);
    return { items: yield* take(items, indexes, arena), indexes, groups, places };
  }

  /** Sorts each group by these keys. */
  refine(tied: TiedItems, keys: readonly KeyValues[], needsTies: boolean): Steps<unknown> {
    if (tied.places) return this.refineGroups(tied as Groups, keys);
    return sortIndices(keys, this.order, this.context, needsTies ? this.ties : undefined);
  }

  private *refineGroups({ indexes, groups, places }: Groups, keys: readonly KeyValues[]): Steps {
    const { context } = this;
    const order = context.arena.borrow(Uint32Array, places.length);
    const ties = context.arena.borrow(Uint8Array, places.length);
    yield* sortIndices([keyOfRanks(groups), ...keys], order, context, ties);
    yield* inSlices(0, places.length, ELEMENT_SLICE, (from, to) => this.put(places, indexes, order, ties, from, to));
    this.latest = [order, ties];
  }

  private put(
    places: Uint32Array,
    indexes: Uint32Array,
    order: Uint32Array,
    ties: Uint8Array,
    from: number,
    to: number,
  ): void {
    for (let i = from; i < to; i++) {
      this.order[places[i]] = indexes[order[i]];
      this.ties[places[i]] = ties[i];
    }
  }
}

function countTied(ties: Uint8Array, from: number, to: number): number {
  let count = 0;
  for (let place = from; place < to; place++) count += ties[place] * (2 - ties[place - 1]);
  return count;
}

/** Lists the places that tie with a neighbour, from `next` on, and gives the next after them. */
function listTied(
  ties: Uint8Array,
  places: Uint32Array,
  groups: Uint32Array,
  next: number,
  from: number,
  to: number,
): number {
  for (let place = from, group = next > 0 ? groups[next - 1] : 0; place < to && next < places.length; place++) {
    group += 1 - ties[place];
    places[next] = place;
    groups[next] = group;
    next += ties[place] | ties[Math.min(place + 1, ties.length - 1)];
  }
  return next;
}

Arena.keepLayout(
  (arena) => new PartialOrder([], new Uint32Array(0), new Uint8Array(0), { threads: 1, arena, background: undefined }),
);
