// The parser has proved the function's shape: keys in turn, each compared on both items alike. What remains is to find
// each key's values, in the first of these ways that applies:
//
//   1. Read them, where the source says all.
//   2. Ask for them, where the answer is their difference: `compare(item, pivot)`.
//   3. Have the function rank one item for each input, where an opaque key has few.
//   4. Guess the property or the order from a sample of answers.
//
// Unless the source or the differences prove the result, the function then confirms each pair of neighbours.
import type { CompareFunction } from '../base/built-in-sort';
import type { Items } from '../base/lists';
import { inSlices, ITEM_SLICE, runThrough, type Steps } from '../base/steps';
import { withContext } from '../kernel/context';
import type { Context } from '../kernel/types';
import { hasBuiltInLocaleCompare } from '../order/collators';
import { atIndex, KeyStatistics } from '../order/key-statistics';
import { signOf } from '../order/numbers';
import { keyOf } from '../order/options';
import type { KeyOrder } from '../order/types';
import { mostlyRepeat } from '../sort/cardinality';
import { keyOfRanks } from '../sort/ranks';
import { sortedElements, sortNumberList } from '../sort/sort-items';
import { permute, permutedCopy, placesOf, take } from '../sort/take';
import { findDisagreement } from './confirm';
import { DistinctRanks } from './distinct-ranks';
import { type Evidence, type Guess, guessesFor, laterKeyMayExplain, meetsGuards } from './guess';
import { type ConcreteKey, readTerm, soundValues, STRICT_ORDER } from './key-values';
import { PartialOrder, type TiedItems } from './partial-order';
import type { Alternative, ComparatorPlan, PlannedKey } from './plan';
import { Refusal } from './refusal';
import { sortedByNames } from './short-lists';
import { ITEM } from './terms';

/** A wrong guess survives this many pairs one time in 4,000. */
const SAMPLED_PAIRS = 12;
/** Each failed confirmation rules out a guess, such as a collator that minds case, but costs a sort. */
const MAX_ATTEMPTS = 3;
/** A difference from a far pivot is rounded, so items that seem to tie get a pivot of their own. */
const MAX_PIVOT_ROUNDS = 4;
/** After a result that was not confirmed, functions of that source go straight to the built-in this many times. */
const RESTING_CALLS = 3;

/** The items in order, in this list or another. No user has seen it, and it holds no undefined. If it throws, it is as it was. */
export function sortedByPlan(items: Items, plan: ComparatorPlan, compare: CompareFunction): Items {
  return (
    sortedByNames(items, plan) ??
    withContext(Infinity, (context) => {
      if (ordersNumbers(plan) && sortIfNumbers(items, plan, context)) return items;
      const order = context.arena.borrow(Uint32Array, items.length);
      const sorted = runThrough(sortIndicesByPlan(items, plan, compare, order, undefined, context));
      if (sorted || !Array.isArray(items)) return sorted ?? runThrough(take(items, order));
      runThrough(permute(items, order, context));
      return items;
    })
  );
}

/** What `sortIndices` does, or it throws. It gives the items in order, if it had to make that list to confirm them. */
export function* sortIndicesByPlan(
  items: Items,
  plan: ComparatorPlan,
  compare: CompareFunction,
  order: Uint32Array,
  ties: Uint8Array | undefined,
  context: Context,
): Steps<Items | undefined> {
  const counterexamples: [number, number][] = [];
  while (counterexamples.length < MAX_ATTEMPTS) {
    const partial = new PartialOrder(items, order, ties ?? context.arena.borrow(Uint8Array, items.length), context);
    const attempt = new Attempt(items, plan, compare, partial, ties !== undefined, counterexamples, context);
    if (yield* attempt.sort()) return undefined;
    const sorted = yield* permutedCopy(items, order, context.arena);
    if (yield* attempt.confirm(sorted)) return sorted;
    if (!attempt.guessed) break;
  }
  plan.rest = RESTING_CALLS;
  throw new Refusal('its answers disagree with the order of its keys, as where it never answers 0 and two items tie');
}

function ordersNumbers({ isProven, alternatives: [{ keys, guards, tie }] }: ComparatorPlan): boolean {
  const [{ term, uses, locale }] = keys;
  return (
    isProven &&
    keys.length === 1 &&
    guards.length === 0 &&
    tie === 0 &&
    term.text === ITEM &&
    !locale &&
    !uses.has('tested')
  );
}

function sortIfNumbers(items: Items, { alternatives }: ComparatorPlan, context: Context): boolean {
  const key = keyOf(undefined, { ...STRICT_ORDER, descending: alternatives[0].keys[0].descending }, undefined);
  if (Array.isArray(items)) return runThrough(sortNumberList(items, key, context, atIndex));
  return typeof items[0] === 'number' && runThrough(sortedElements(items, [key], context)) === items;
}

class Attempt {
  guessed: boolean = false;
  private alternatives: Alternative[] = [];
  /** Whether all so far follows from the source, or from the function's own differences. */
  private isExact: boolean = true;
  private readonly rankings: DistinctRanks[] = [];

  /** `counterexamples` has the pairs of indexes at which earlier attempts failed. */
  constructor(
    private readonly items: Items,
    private readonly plan: ComparatorPlan,
    private readonly compare: CompareFunction,
    private readonly partial: PartialOrder,
    private readonly needsTies: boolean,
    private readonly counterexamples: [number, number][],
    private readonly context: Context,
  ) {}

  /** Says whether the order is proven. */
  *sort(): Steps<boolean> {
    const { items, plan, partial } = this;
    for (const alternative of plan.alternatives)
      if (alternative.guards.length === 0 || (yield* meetsGuards(items, alternative, undefined)))
        this.alternatives.push(alternative);
    if (this.alternatives.length === 0) throw mixedGuards();
    for (let level = 0; this.alternatives.some(({ keys }) => level < keys.length);) {
      const tied = level === 0 ? partial.all() : yield* partial.tied();
      if (!tied) break;
      level += yield* this.sortLevel(tied, level);
    }
    return plan.isProven && this.isExact && (this.alternatives[0].tie === 0 || !partial.ties.includes(1));
  }

  /** Says whether the function agrees. */
  *confirm(sorted: Items): Steps<boolean> {
    const { order, ties } = this.partial;
    const directions = this.plan.mayBeAsymmetric ? 2 : this.isExact && this.alternatives[0].tie === 0 ? 0 : 1;
    const place = yield* findDisagreement(sorted, ties, this.compare, directions);
    if (place >= 0) this.counterexamples.push([order[place - 1], order[place]]);
    if (place >= 0 || this.rankings.length === 0) return place < 0;
    const places = yield* placesOf(order, this.context.arena);
    for (const ranking of this.rankings) {
      if (!(yield* ranking.agree(sorted, places)))
        throw new Refusal('it may not be consistent on these items, as where a value is missing from a table');
    }
    return true;
  }

  /** Sorts the tied items by the key at this level, and perhaps by the next. Gives the number of keys. */
  private sortLevel(tied: TiedItems, level: number): Steps<number> {
    const { alternatives, plan } = this;
    const key = alternatives[0].keys[level];
    const isKnown = alternatives.length === 1 && key.order !== undefined && !key.term.variable;
    // Differences take calls, which only pay where they spare those of confirming.
    if (
      !(isKnown && (plan.isProven || !this.isExact)) &&
      alternatives.every((other) => other.keys[level]?.isLinear && !waitsForName(other))
    )
      return this.sortByDifferences(tied);
    this.isExact &&= isKnown && plan.isProven;
    return isKnown ? this.sortByValues(tied, level, asKnown(key)) : this.sortByAnswers(tied, level);
  }

  private *sortByAnswers(tied: TiedItems, level: number): Steps<number> {
    const { alternatives } = this;
    const { arena } = this.context;
    const { keys } = alternatives[0];
    const key = keys[level];
    const input = key?.term.input ?? key?.term;
    const isShared = alternatives.every(
      (other) =>
        other.keys.length === keys.length && other.keys[level]?.term.text === key?.term.text && !waitsForName(other),
    );
    if (isShared && !key.order && !input.variable) {
      const ranking = new DistinctRanks(tied, keys.length - level - 1, this.compare, arena);
      const ranks = yield* ranking.rank(yield* readTerm(tied.items, input, undefined, arena));
      if (ranks) {
        this.rankings.push(ranking);
        yield* this.partial.refine(tied, [keyOfRanks(ranks)], true);
        return 1;
      }
    }
    return yield* this.sortByGuess(tied, level, isShared);
  }

  private *sortByValues(tied: TiedItems, level: number, key: ConcreteKey): Steps<number> {
    const { arena } = this.context;
    const { keys, tie } = this.alternatives[0];
    if (typeof key.order.collation === 'object' && !hasBuiltInLocaleCompare())
      throw new Refusal('localeCompare has been replaced');
    const raw = yield* readTerm(tied.items, key.term, key.name, arena);
    const values = [yield* soundValues(raw, key, arena)];
    // `===` tells apart values that tie in the order, such as two spellings of one letter, or '' and 0.
    const needsIdentity =
      key.uses.has('equated') && (values[0].values !== raw || key.order.collation !== 'utf16' || key.order.ignoreCase);
    const next = keys[level + 1];
    // Where nearly all items will tie, one sort by both keys is cheaper than two.
    const takesNext =
      this.isExact && next && !needsIdentity && !next.uses.has('equated') && !next.locale && mostlyRepeat(raw);
    if (takesNext)
      values.push(yield* soundValues(yield* readTerm(tied.items, next.term, undefined, arena), asKnown(next), arena));
    const isFinal = this.isExact && !needsIdentity && tie === 0 && level + values.length === keys.length;
    yield* this.partial.refine(tied, values, !isFinal || this.needsTies);
    const [order, ties] = this.partial.latest;
    const areSame = (i: number, to: number): boolean => {
      while (i < to && (ties[i] === 0 || raw[order[i]] === raw[order[i - 1]])) i++;
      return i === to;
    };
    if (needsIdentity && !(yield* inSlices(1, order.length, ITEM_SLICE, areSame)))
      throw new Refusal(`two values of ${key.term.text} tie, but are not ===`);
    return values.length;
  }

  /** Rounding never turns two differences round, so this order needs no confirming. */
  private *sortByDifferences(first: TiedItems): Steps<number> {
    const { compare, partial } = this;
    const { arena } = this.context;
    let tied: TiedItems | undefined = first;
    for (let round = 0; tied; round++, tied = yield* partial.tied()) {
      const values = arena.borrow(Float64Array, tied.items.length);
      const state = { first: 0, spread: 0 };
      yield* inSlices(0, values.length, ITEM_SLICE, writeDifferences.bind(undefined, tied, compare, values, state));
      const { spread } = state;
      if (spread === 0 && tied.groups) break;
      if (spread !== spread || round === MAX_PIVOT_ROUNDS)
        throw new Refusal('it answers NaN, or is not consistent on these items');
      yield* partial.refine(
        tied,
        [{ key: DIFFERENCE_KEY, values, statistics: new KeyStatistics(DIFFERENCE_KEY, atIndex) }],
        true,
      );
    }
    return 1;
  }

  private *sortByGuess(tied: TiedItems, level: number, isShared: boolean): Steps<number> {
    const { arena } = this.context;
    const evidence = this.evidenceFrom(tied);
    const rest = this.alternatives.filter(({ keys }) => level < keys.length);
    if (!isShared && rest.some(({ keys }) => !keys[level].term.read))
      throw new Refusal('which helper it uses depends on a variable');
    const guesses = rest.flatMap((alternative) => guessesFor(alternative, level, evidence, arena));
    const [guess] = guesses;
    if (!guess)
      throw new Refusal(`no property or usual order explains its answers for ${rest[0].keys[level].term.text}`);
    // A property that few items have would pass for any that ties, or for a later key, and neighbours would not show it.
    if (
      (!isShared || guess.term.variable) &&
      (guesses.every(({ support }) => support === 0) ||
        rest.some((other) => laterKeyMayExplain(other, level, evidence, arena)))
    )
      throw new Refusal(`its answers do not show what ${guess.term.text} is`);
    this.guessed = true;
    guess.planned.lastGuess = guess.ascending;
    if (!(yield* meetsGuards(this.items, guess.alternative, guess.name))) throw mixedGuards();
    // Any other property that fits may be the real one, so a NaN in it counts.
    const isSame = (other: Guess): boolean => other.name === guess.name && other.term.text === guess.term.text;
    for (const rival of guesses)
      if (!isSame(rival)) yield* soundValues(yield* readTerm(tied.items, rival.term, rival.name, arena), rival, arena);
    this.alternatives = guesses.filter(isSame).map(({ alternative }) => alternative);
    return yield* this.sortByValues(
      tied,
      level,
      guess.planned.uses.has('equated') ? { ...guess, uses: new Set([...guess.uses, 'equated']) } : guess,
    );
  }

  private evidenceFrom({ items, indexes, groups }: TiedItems): Evidence[] {
    const pairs: [number, number][] = [];
    for (const pair of this.counterexamples) {
      const [a, b] = indexes ? pair.map((index) => indexes.indexOf(index)) : pair;
      if (a >= 0 && b >= 0 && groups?.[a] === groups?.[b]) pairs.push([a, b]);
    }
    const step = Math.ceil(items.length / SAMPLED_PAIRS);
    for (let a = 0; a < items.length; a += step) {
      // Far apart where it can be, since neighbours are often alike.
      const candidates = [(a + Math.floor(items.length * 0.382)) % items.length, a + 1, a - 1];
      pairs.push([a, candidates.find((b) => b !== a && b < items.length && groups?.[b] === groups?.[a]) as number]);
    }
    return pairs.map(([a, b]) => [items[a], items[b], signOf(+this.compare(items[a], items[b]))]);
  }
}

const DIFFERENCE_KEY = keyOf(undefined, STRICT_ORDER, undefined);

/** Each item's difference from the first of its group. The state has that item's index, and the sum of the sizes. */
function writeDifferences(
  { items, groups }: TiedItems,
  compare: CompareFunction,
  values: Float64Array,
  state: { first: number; spread: number },
  from: number,
  to: number,
): void {
  let { spread } = state;
  for (let i = from, pivot = items[state.first]; i < to; i++) {
    if (groups !== undefined && i > 0 && groups[i] !== groups[i - 1]) pivot = items[(state.first = i)];
    spread += Math.abs((values[i] = +compare(items[i], pivot)));
  }
  state.spread = spread;
}

function asKnown({ term, uses, order, descending }: PlannedKey): ConcreteKey {
  return {
    term,
    name: undefined,
    uses,
    order: descending ? { ...(order as KeyOrder), descending } : (order as KeyOrder),
  };
}

/** Whether it has a guard that cannot be checked until a property has been guessed. */
function waitsForName({ guards }: Alternative): boolean {
  return guards.some(({ term }) => term.variable);
}

function mixedGuards(): Refusal {
  return new Refusal('it treats some of these items in a way of their own, as by a test for null');
}
