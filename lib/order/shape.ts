import { stringLength } from '../base/text';
import { areRelated } from './comparable';
import { mixedKinds, nameKey, noOrder, refused } from './keys';
import { describeKind, type Kind, kindOf, MAX_TUPLE_DEPTH, tooDeep } from './kinds';
import type { ResolvedKey } from './types';
import { isNanLike } from './values';

/** Turns an index into the end of a message's phrase. */
export type Locate = (index: number) => string;

export const atIndex: Locate = (index: number): string => ` at index ${index}`;

/** What the values of one key, or of one position in its tuples, have been. It enforces one kind to a key. */
export class Shape {
  /** Under a custom `compare`, values of several kinds make it `unordered`. */
  kind: Kind = 'missing';
  /** The values that were not null or undefined. */
  count: number = 0;
  /** The total length of the strings or byte arrays. */
  length: number = 0;
  positions: Shape[] | undefined = undefined;
  private first: unknown = undefined;
  private firstIndex: number = 0;

  constructor(
    private readonly key: ResolvedKey,
    private readonly locate: Locate,
    /** Where given, a shape adds itself to this as it first takes a kind, so that a caller can undo that. */
    private readonly newlyKnown?: Shape[],
    private readonly parent?: Shape,
    private readonly position: number = 0,
  ) {}

  /** Takes one more value, or throws the error that the key's order has for it. */
  observe(value: unknown, index: number, depth: number = 0): void {
    const { order } = this.key;
    const kind =
      order.compare !== undefined && typeof value === 'object' && value !== null ? 'unordered' : kindOf(value);
    if (kind === 'missing') {
      if (order.nulls === 'throw') throw refused(this.name(), value, this.locate(index));
      return;
    }
    if (kind !== this.kind || (kind === 'comparable' && !areRelated(this.first, value)))
      this.changeKind(kind, value, index);
    this.count++;
    if (kind === 'string' || kind === 'bytes') this.length += (value as string).length;
    else if (kind === 'tuple') this.observeTuple(value as unknown[], index, depth + 1);
    else if (order.nan === 'throw' && order.compare === undefined && isNanLike(value, kind)) {
      throw refused(this.name(), value, this.locate(index));
    }
  }

  /** The same for values[from, to). */
  observeAll(values: readonly unknown[], from: number, to: number): void {
    for (let i = from; i < to; i++) {
      this.observe(values[i], i);
      if (this.kind === 'string') i = this.passStrings(values, i + 1, to) - 1;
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

  /** Takes the place of `observe` for values that the caller has found to be all strings, or all numbers but NaN. */
  assume(kind: 'string' | 'number', count: number, length: number): this {
    this.kind = kind;
    this.count = count;
    this.length = length;
    return this;
  }

  private changeKind(kind: Kind, value: unknown, index: number): void {
    const isFirst = this.kind === 'missing';
    if (this.key.order.compare === undefined) {
      if (!isFirst) {
        throw mixedKinds(
          this.name(),
          describeKind(this.first),
          this.locate(this.firstIndex),
          value,
          this.locate(index),
        );
      }
      if (kind === 'unordered') throw noOrder(this.name(), value, this.locate(index));
    }
    if (isFirst) this.newlyKnown?.push(this);
    this.kind = isFirst ? kind : 'unordered';
    this.first = value;
    this.firstIndex = index;
  }

  private observeTuple(tuple: unknown[], index: number, depth: number): void {
    if (depth > MAX_TUPLE_DEPTH) throw tooDeep(nameKey(this.key) + this.locate(index));
    const positions = (this.positions ??= []);
    for (let i = 0; i < tuple.length; i++) {
      if (i === positions.length) positions.push(new Shape(this.key, this.locate, this.newlyKnown, this, i));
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
