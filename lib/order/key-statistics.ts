import type { Items } from '../base/lists';
import { append } from '../base/prototypes';
import { stringLength } from '../base/text';
import { areRelated } from './comparable';
import { type Kind, MAX_TUPLE_DEPTH, tooDeep } from './kinds';
import { checkMixture, checkUnordered, nameKey, refused } from './selectors';
import { readsValues } from './strings';
import type { ResolvedKey, KeyOrder } from './types';
import { Band, bandOf, isRefused, kindUnder } from './values';

/** Turns an index into the end of a message's phrase. */
export type Locate = (index: number) => string;

export const atIndex: Locate = (index) => ` at index ${index}`;

/** One key's value for every item, read once and checked. */
export interface KeyValues {
  readonly key: ResolvedKey;
  /** A typed array where they are all plain numbers, and then `statistics` says nothing. */
  readonly values: Items;
  readonly statistics: KeyStatistics;
}

function takesAnyString({ listing, collation }: KeyOrder): boolean {
  return listing === undefined && !readsValues(collation);
}

function takesAnyObject({ listing, compare }: KeyOrder): boolean {
  return listing === undefined && compare !== undefined;
}

/** What the values of one key, or of one position in its tuples, have been. It enforces one kind to a key. */
export class KeyStatistics {
  /** Under a custom `compare`, values of several kinds make it `mixed` too. */
  kind: Kind | 'mixed' = 'missing';
  /** The values that were neither missing nor listed. */
  count: number = 0;
  /** The total length of the strings or byte arrays. */
  length: number = 0;
  positions: KeyStatistics[] | undefined = undefined;
  first: unknown = undefined;
  /** The kinds that have been checked against the first. */
  private others: Set<Kind> | undefined = undefined;
  private firstIndex: number = 0;

  constructor(
    private readonly key: ResolvedKey,
    private readonly locate: Locate,
    /** Where given, a shape adds itself to this as it first takes a kind, so that a caller can undo that. */
    private readonly newlyKnown?: KeyStatistics[],
    private readonly parent?: KeyStatistics,
    private readonly position: number = 0,
  ) {}

  /** Takes one more value, or throws the error that the key's order has for it. */
  observe(value: unknown, index: number, depth: number = 0): void {
    const { order } = this.key;
    const kind = kindUnder(value, order);
    if (kind === 'missing' || order.listing !== undefined || order.nan === 'throw') {
      const band = bandOf(value, kind, order);
      if (isRefused(band, order)) throw refused(this.name(), value, this.locate(index), order);
      if (kind === 'missing' || band === Band.Listed) return;
    }
    if (kind !== this.kind || (kind === 'comparable' && !areRelated(this.first, value)))
      this.changeKind(kind, value, index);
    this.count++;
    if (kind === 'string' || kind === 'bytes') this.length += (value as string).length;
    else if (kind === 'tuple') this.observeTuple(value as unknown[], index, depth + 1);
  }

  /** The same for values[from, to). */
  observeAll(values: readonly unknown[], from: number, to: number): void {
    for (let i = from; i < to; i++) {
      this.observe(values[i], i);
      if (this.kind === 'string' && takesAnyString(this.key.order)) i = this.passStrings(values, i + 1, to) - 1;
      else if (this.kind === 'unordered' && takesAnyObject(this.key.order)) i = this.passObjects(values, i + 1, to) - 1;
    }
  }

  private passStrings(values: readonly unknown[], from: number, to: number): number {
    let i = from;
    let length = 0;
    for (let value; i < to && typeof (value = values[i]) === 'string'; i++) length += stringLength(value);
    this.count += i - from;
    this.length += length;
    return i;
  }

  private passObjects(values: readonly unknown[], from: number, to: number): number {
    let i = from;
    while (i < to && typeof values[i] === 'object' && values[i] !== null) i++;
    this.count += i - from;
    return i;
  }

  private changeKind(kind: Kind, value: unknown, index: number): void {
    const { key, locate } = this;
    const isFirst = this.kind === 'missing';
    if (isFirst) this.others = undefined;
    else if (this.others?.has(kind)) return;
    if (key.order.compare === undefined) {
      if (!isFirst) checkMixture(key, this.path(), this.first, locate(this.firstIndex), value, locate(index));
      if (kind === 'unordered') checkUnordered(key, this.path(), value, locate(index));
    }
    this.kind = isFirst ? kind : 'mixed';
    if (!isFirst) return void (this.others ??= new Set()).add(kind);
    this.newlyKnown?.push(this);
    this.first = value;
    this.firstIndex = index;
  }

  private observeTuple(tuple: unknown[], index: number, depth: number): void {
    if (depth > MAX_TUPLE_DEPTH) throw tooDeep(nameKey(this.key) + this.locate(index));
    const positions = (this.positions ??= []);
    for (let i = 0; i < tuple.length; i++) {
      if (i === positions.length) append(positions, new KeyStatistics(this.key, this.locate, this.newlyKnown, this, i));
      positions[i].observe(tuple[i], index, depth);
    }
  }

  private path(): string {
    return this.parent ? `${this.parent.path()}[${this.position}]` : '';
  }

  private name(): string {
    return nameKey(this.key, this.path());
  }
}
