// From a comparator's source to the keys that it orders by. What it does may depend on conditions that its source does
// not settle, such as a variable for the direction, so each way that those could fall gives one alternative.
import type { Order } from '../order/order';
import type { KeyOrder } from '../order/types';
import { STRICT_ORDER } from './key-values';
import { parseFunction } from './parse-function';
import { Refusal } from './refusal';
import {
  type Assumptions,
  Branch,
  type Condition,
  type Findings,
  type FoundKey,
  OpenCondition,
  Path,
} from './symbolic-evaluation';
import type { ParsedFunction, Statement } from './syntax';
import { constantValue } from './terms';

const MAX_KEYS = 12;
const MAX_PATHS = 200;
const MAX_ALTERNATIVES = 32;

export interface PlannedKey extends FoundKey {
  readonly descending: boolean;
  /** Whether the answer is the difference of the two values, times some factor. Only a last key can be so. */
  readonly isLinear: boolean;
  /** Where the source says all about the order of its values. */
  readonly order: KeyOrder | undefined;
  /** The order that last explained the function's answers, where the source does not say. */
  lastGuess?: KeyOrder;
}

export interface Alternative {
  readonly keys: readonly PlannedKey[];
  /** The conditions on an item, which must be checked for each. */
  readonly guards: readonly Condition[];
  /** The sign of the answer where all keys tie. Unless it is 0, the function is consistent only on data without ties. */
  readonly tie: number;
}

export interface ComparatorPlan {
  readonly alternatives: readonly Alternative[];
  /** Whether the source proves the order, so that the function need not confirm it. Any name from outside could lie. */
  readonly isProven: boolean;
  /** Whether some key has to be worked out from the function's answers to a sample. */
  readonly needsGuess: boolean;
  /** Whether it could answer rightly for a pair, and wrongly for that pair swapped, as a boolean answer does. */
  readonly mayBeAsymmetric: boolean;
  /** How many of the next sorts go straight to the built-in. */
  rest: number;
  /** The same as an order of named keys, once that has been asked for. False where it is none. */
  named: Order | false | undefined;
}

/** For one alternative, which the function's answers would show to be the case. Any other refusal is of them all. */
class NoOrder extends Refusal {}

class Asymmetry extends NoOrder {
  constructor() {
    super('it is not an order: swapping the items does not always turn a negative answer into a positive one');
  }
}

/** The plan, or the reason why there is none. */
export function planFor(source: string): ComparatorPlan | string {
  try {
    return workOut(parseFunction(source));
  } catch (thrown) {
    return thrown instanceof Refusal ? thrown.reason : `a part of it throws: ${(thrown as Error).message}`;
  }
}

function workOut({ body, isPlain }: ParsedFunction): ComparatorPlan {
  const alternatives: Alternative[] = [];
  const waiting = [new Map<string, Condition>()];
  let refusal: Refusal | undefined;
  let usesOutside = false;
  let hasAsymmetry = false;
  for (const conditions of waiting) {
    try {
      alternatives.push(new PathExplorer(body, conditions).alternative());
    } catch (thrown) {
      hasAsymmetry ||= thrown instanceof Asymmetry;
      if (thrown instanceof OpenCondition) {
        const { term } = thrown;
        usesOutside ||= term.side === undefined;
        for (const holds of [true, false]) waiting.push(new Map(conditions).set(term.text, { term, holds }));
        if (waiting.length > 2 * MAX_ALTERNATIVES) throw new Refusal('it has too many branches');
      } else if (thrown instanceof NoOrder || (thrown instanceof Refusal && !usesOutside)) refusal ??= thrown;
      else throw thrown;
    }
  }
  if (alternatives.length === 0) throw refusal;
  const isSettled = (key: PlannedKey): boolean =>
    key.isLinear || (!usesOutside && key.order !== undefined && !key.term.variable);
  // Where a helper is wrong about a tie, a later key hides that.
  const hidesHelper = ({ keys }: Alternative): boolean => keys.slice(0, -1).some(({ uses }) => uses.has('called'));
  return {
    alternatives,
    isProven: isPlain && alternatives.every(({ keys }) => keys.every((key) => key.order)),
    mayBeAsymmetric: (hasAsymmetry && !isPlain) || alternatives.some(hidesHelper),
    needsGuess: !alternatives.every(({ keys }) => keys.every(isSettled)),
    rest: 0,
    named: undefined,
  };
}

class PathExplorer {
  private readonly findings: Findings;
  private paths: number = 0;

  constructor(
    private readonly body: readonly Statement[],
    conditions: ReadonlyMap<string, Condition>,
  ) {
    this.findings = { conditions, keys: new Map(), reads: new Set() };
  }

  alternative(): Alternative {
    const branches: [Branch, descending: boolean][] = [];
    const ties = new Map<FoundKey, number>();
    let outcome = this.outcome(ties);
    // Each key that it asks about must decide the answer alone, one way and the opposite, unless it ties.
    for (; outcome instanceof Branch; outcome = this.outcome(ties.set(outcome.key, 0))) {
      const below = this.soleAnswer(new Map(ties).set(outcome.key, -1));
      if (below * this.soleAnswer(new Map(ties).set(outcome.key, 1)) !== -1) throw new Asymmetry();
      if (branches.push([outcome, below > 0]) > MAX_KEYS) throw new Refusal(`it has more than ${MAX_KEYS} keys`);
    }
    if (branches.length === 0) throw new NoOrder('it compares no key');
    const guards = [...this.findings.conditions.values()].filter(({ term }) => term.side !== undefined);
    this.checkAllIsUsed(ties, guards);
    const keys = branches.map(([{ key, isLinear }, descending]) => ({
      ...key,
      descending,
      isLinear,
      order: orderOf(key),
    }));
    // A guard is checked with the property that was guessed for a key.
    const variables = new Set(keys.flatMap(({ term }) => term.variable?.text ?? []));
    for (const { term } of guards) {
      if (term.variable && !(variables.size === 1 && variables.has(term.variable.text)))
        throw new Refusal(`it tests ${term.text}, and orders by another property`);
    }
    return { keys, guards, tie: outcome };
  }

  private outcome(assumptions: Assumptions): number | Branch {
    if (++this.paths > MAX_PATHS) throw new Refusal('it has too many branches');
    try {
      return new Path(this.findings, assumptions).answer(this.body);
    } catch (thrown) {
      if (thrown instanceof Branch) return thrown;
      throw thrown;
    }
  }

  /** The answer, which must be the same however the other keys compare. */
  private soleAnswer(assumptions: Assumptions): number {
    const outcome = this.outcome(assumptions);
    if (!(outcome instanceof Branch)) return outcome;
    const [below, tied, above] = [-1, 0, 1].map((sign) => this.soleAnswer(new Map(assumptions).set(outcome.key, sign)));
    if (below !== tied || above !== tied) throw new Asymmetry();
    return tied;
  }

  /** What is no part of a key is never read here, and so could throw for a pair that only the built-in would try. */
  private checkAllIsUsed(used: Assumptions, guards: readonly Condition[]): void {
    const { keys, reads } = this.findings;
    const plain = (text: string): string => text.replaceAll('?.[', '[').replaceAll('?.', '.');
    const texts = [...used.keys(), ...guards].map(({ term }) => plain(term.text));
    const unused =
      [...keys.values()].find((key) => !used.has(key))?.term.text ??
      [...reads].find((read) => !texts.some((text) => text.includes(plain(read))));
    if (unused !== undefined) throw new Refusal(`it works out ${unused}, which is no part of its order`);
  }
}

function orderOf({ term, uses, locale }: FoundKey): KeyOrder | undefined {
  if (locale && (uses.has('subtracted') || uses.has('related'))) throw new Refusal('it compares one key in two ways');
  if (!term.read || uses.has('called')) return undefined;
  return locale
    ? { ...STRICT_ORDER, collation: new Intl.Collator(...(locale.map(constantValue) as [])) }
    : STRICT_ORDER;
}

/** For people: each key, and then each condition on the items. */
export function describePlan({ alternatives }: ComparatorPlan): string[] {
  const lines: string[] = [];
  for (let level = 0; ; level++) {
    const keys = alternatives.flatMap((alternative) => alternative.keys.slice(level, level + 1));
    if (keys.length === 0) break;
    const names = new Set(
      keys.map(({ term, locale, callee }) => term.text + (locale ? ', by locale' : callee ? `, by ${callee}` : '')),
    );
    const descending = keys.filter((key) => key.descending).length;
    const direction = descending === 0 ? '' : descending === keys.length ? ', descending' : ', in either direction';
    const needsRanks = alternatives.some(({ keys }) => level < keys.length - 1 && !keys[level].term.read);
    lines.push([...names].join(' or ') + direction + (needsRanks ? ', where its input has few distinct values' : ''));
  }
  const guards = new Set(alternatives.flatMap(({ guards }) => guards.map(({ term }) => term.text)));
  return [...lines, ...[...guards].map((text) => `where ${text} holds for all items or for none`)];
}
