// Finds the property, the direction and the order of values that explain the function's answers for a sample of pairs.
// It is only a guess, which the function must then confirm.
import type { Arena } from '../base/arena';
import { builtInSort } from '../base/built-in-sort';
import type { Items } from '../base/lists';
import { inSlices, ITEM_SLICE, runThrough, type Steps } from '../base/steps';
import type { KeyOrder } from '../order/types';
import { orderValues } from '../order/values';
import { type ConcreteKey, soundValues, STRICT_ORDER } from './key-values';
import type { Alternative, PlannedKey } from './plan';
import type { Use } from './symbolic-evaluation';
import type { Read, Term } from './terms';

/** Two items that tie in all earlier keys, and the sign of the function's answer. */
export type Evidence = readonly [a: unknown, b: unknown, sign: number];

export interface Guess extends ConcreteKey {
  readonly alternative: Alternative;
  readonly planned: PlannedKey;
  /** The order before its direction. */
  readonly ascending: KeyOrder;
  /** How many pairs of the sample it tells apart. */
  readonly support: number;
}

/** Objects with more properties are dictionaries, not records. */
const MAX_NAMES = 200;
const OPAQUE: ReadonlySet<Use> = new Set(['called']);

let collatedOrders: readonly KeyOrder[] | undefined;
const PLAIN_ORDERS: readonly KeyOrder[] = [
  STRICT_ORDER,
  { ...STRICT_ORDER, collation: 'natural' },
  { ...STRICT_ORDER, ignoreCase: true },
];

/** The guesses at one key that fit, one for each property, the best supported first. */
export function guessesFor(
  alternative: Alternative,
  level: number,
  evidence: readonly Evidence[],
  arena: Arena,
): Guess[] {
  const planned = alternative.keys[level];
  const isLast = level === alternative.keys.length - 1;
  const term = planned.term.input ?? planned.term;
  // An opaque key could be NaN for one item, and a later key would then hide that.
  if (!planned.term.read && !isLast) return [];
  const fits: Guess[] = [];
  for (const name of namesFor(term, evidence)) {
    if (!runThrough(meetsGuards([evidence[0][0]], alternative, name))) continue;
    for (const [ascending, descending] of ordersFor(planned)) {
      const uses = planned.order ? planned.uses : OPAQUE;
      const guess = { term, name, uses, order: { ...ascending, descending }, ascending, alternative, planned };
      const support = supportFor(guess, evidence, isLast, arena);
      if (support < 0) continue;
      fits.push({ ...guess, support });
      break;
    }
  }
  return builtInSort(fits, (a, b) => (b as Guess).support - (a as Guess).support);
}

/** Whether the sample's answers could have come from a key after this one, as they do where this one is mostly missing. */
export function laterKeyMayExplain(
  alternative: Alternative,
  level: number,
  evidence: readonly Evidence[],
  arena: Arena,
): boolean {
  return alternative.keys.some(
    ({ term }, later) => later > level && (!term.read || guessesFor(alternative, later, evidence, arena).length > 0),
  );
}

export function meetsGuards(items: Items, { guards }: Alternative, name: PropertyKey | undefined): Steps<boolean> {
  return inSlices(0, items.length, ITEM_SLICE, (from, to) =>
    guards.every(({ term, holds }) => {
      // This one waits for a guess.
      if (term.variable && name === undefined) return true;
      for (let i = from; i < to; i++) if (Boolean((term.read as Read)(items[i], name)) !== holds) return false;
      return true;
    }),
  );
}

/** The own properties of the sample's objects, and the getters of their classes. */
function namesFor({ variable }: Term, evidence: readonly Evidence[]): (PropertyKey | undefined)[] {
  if (!variable) return [undefined];
  const names = new Set<PropertyKey>();
  for (const [item] of evidence.slice(0, 4)) {
    let owner: unknown = variable.object(item);
    if (typeof owner !== 'object' || ((owner as ArrayLike<unknown> | null)?.length ?? 0) > MAX_NAMES) return [];
    for (const name of Reflect.ownKeys(owner ?? {})) names.add(name);
    while (owner && (owner = Object.getPrototypeOf(owner)) && Object.getPrototypeOf(owner)) {
      for (const name of Reflect.ownKeys(owner as object))
        if (Object.getOwnPropertyDescriptor(owner, name)?.get) names.add(name);
    }
  }
  return names.size <= MAX_NAMES ? [...names] : [];
}

function* ordersFor({
  order,
  descending,
  lastGuess,
  callee,
  locale,
}: PlannedKey): Generator<[KeyOrder, descending: boolean]> {
  if (order) return yield [order, descending];
  collatedOrders ??= [undefined, 'base' as const, 'accent' as const].flatMap((sensitivity) =>
    [false, true].map((numeric) => ({
      ...STRICT_ORDER,
      collation: new Intl.Collator(undefined, { numeric, sensitivity }),
    })),
  );
  const collates = locale !== undefined || /collat|locale/i.test(callee);
  const likely = collates ? [...collatedOrders, ...PLAIN_ORDERS] : [...PLAIN_ORDERS, ...collatedOrders];
  for (const ascending of lastGuess ? [lastGuess, ...likely] : likely) {
    yield [ascending, false];
    yield [ascending, true];
  }
}

/** How many answers the guess predicts, or -1 if it contradicts one or cannot order half of the pairs. */
function supportFor(guess: ConcreteKey, evidence: readonly Evidence[], isLast: boolean, arena: Arena): number {
  const { term, name } = guess;
  let support = 0;
  let unsound = 0;
  for (const [a, b, sign] of evidence) {
    let predicted;
    try {
      const pair = [(term.read as Read)(a, name), (term.read as Read)(b, name)];
      const { values, key } = runThrough(soundValues(pair, guess, arena));
      predicted = orderValues(values[0], values[1], key);
    } catch (thrown) {
      // A wrong name may lead to any value, and reading it changes nothing.
      if (thrown instanceof RangeError) throw thrown;
      if (2 * ++unsound > evidence.length) return -1;
      continue;
    }
    if (predicted !== sign && (predicted !== 0 || isLast)) return -1;
    support += Math.abs(predicted);
  }
  return support;
}
