// A comparator that only compares properties, of numbers or strings, is a named order, which has a short sort.
import type { Items } from '../base/lists';
import { hasBuiltInLocaleCompare } from '../order/collators';
import { HAS_HOT_CODE } from '../order/hot-code';
import { keyOf } from '../order/options';
import { Order } from '../order/order';
import { readKey } from '../order/selectors';
import type { KeyOrder } from '../order/types';
import { MAX_SHORT, shortSorted } from '../sort/short-sort';
import type { ComparatorPlan, PlannedKey } from './plan';
import { ITEM } from './terms';

/** Undefined, and the items are as they were, where they must take the general path. */
export function sortedByNames(items: Items, plan: ComparatorPlan): unknown[] | undefined {
  const order = HAS_HOT_CODE && items.length <= MAX_SHORT && (plan.named ??= namedOrder(plan));
  if (!order) return undefined;
  const { keys } = plan.alternatives[0];
  try {
    const suitsFirst = order.keys.every(({ selector }, i) => suits(readKey(items[0], selector), keys[i]));
    return suitsFirst ? shortSorted(items, order) : undefined;
  } catch {
    // A value is NaN, missing, or of another kind than the first.
    return undefined;
  }
}

function namedOrder({ isProven, alternatives }: ComparatorPlan): Order | false {
  const [{ keys, guards, tie }] = alternatives;
  if (!isProven || alternatives.length > 1 || guards.length > 0 || tie !== 0 || !keys.every(isNamed)) return false;
  return new Order(
    keys.map(({ term, order, descending }, i) => keyOf(term.link?.name, { ...(order as KeyOrder), descending }, i)),
  );
}

/** A difference that is tested is NaN for two infinities, and `===` tells apart strings that a collator does not. */
function isNamed({ term: { link }, uses, locale }: PlannedKey): boolean {
  const isProperty = link?.object.text === ITEM && !String(link.name).includes('.');
  return isProperty && !uses.has('tested') && !(locale && uses.has('equated'));
}

function suits(value: unknown, { uses, locale }: PlannedKey): boolean {
  if (typeof value !== 'string') return typeof value === 'number' && !locale;
  return !uses.has('subtracted') && (!locale || hasBuiltInLocaleCompare());
}
