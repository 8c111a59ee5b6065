// Strings are joined a few hundred at a time, and read from the result. The engine copies each in one go, whatever its
// inner form, which costs less than to read eight of its characters.
import type { Room } from '../base/room';
import { ITEM_SLICE, type Steps } from '../base/steps';
import { stringLength } from '../base/text';
import { kernel } from '../kernel';
import type { Column } from '../kernel/types';
import { collationOf } from '../order/collators';
import { lowerCaser } from '../order/strings';
import type { ResolvedOrder } from '../order/types';
import { ByteKeys } from './byte-keys';
import { weightsFor } from './primary-weights';
import { CODE_POINTS, GuessWriter, NaturalWriter, type TextWriter } from './text-writers';

/** A longer string would get fresh pages of its own. */
const MAX_JOINED_UNITS: number = 1 << 15;
const MAX_BYTES_PER_UNIT: number = 5;
const SPARE_BYTES: number = 16;
const SURROGATE: RegExp = /[\ud800-\udfff]/;

/**
 * Byte strings that sort as the strings do, or under a collator nearly so. `totalLength` is their length in all.
 * Undefined for a collator that cannot be guessed at.
 */
export function* stringColumns(
  values: readonly unknown[],
  totalLength: number,
  order: ResolvedOrder,
  room: Room,
): Steps<Column[] | undefined> {
  const { collation } = order;
  const encode = (writer: TextWriter | undefined): Steps<Column> => encodeAll(values, totalLength, order, writer, room);
  if (collation === 'natural') {
    const writer = new NaturalWriter();
    const byValue = yield* encode(writer);
    return writer.metLeadingZero ? [byValue, yield* encode(CODE_POINTS)] : [byValue];
  }
  if (typeof collation === 'string') return [yield* encode(collation === 'utf16' ? undefined : CODE_POINTS)];
  const table = weightsFor(collationOf(collation));
  if (!table) return undefined;
  const guess = yield* encode(new GuessWriter(table));
  if (!table.isDue(values.length)) return [guess];
  yield* table.learn();
  return [yield* encode(new GuessWriter(table))];
}

function* encodeAll(
  values: readonly unknown[],
  totalLength: number,
  order: ResolvedOrder,
  writer: TextWriter | undefined,
  room: Room,
): Steps<Column> {
  // Room for some accents and for the last part's worst case, so that the buffer seldom grows.
  const slack = Math.ceil(totalLength / 8) + MAX_BYTES_PER_UNIT * Math.min(totalLength, MAX_JOINED_UNITS) + SPARE_BYTES;
  const keys = new ByteKeys(values.length, totalLength + slack, room);
  for (let from = 0; from < values.length;) {
    if (from > 0) yield;
    const to = measure(values, 0, from, Math.min(from + ITEM_SLICE, values.length), keys, MAX_JOINED_UNITS);
    let part = to - from === values.length ? values : values.slice(from, to);
    if (order.ignoreCase) {
      const lower = lowerCaser(order.collation);
      part = part.map((text: unknown): unknown => text && lower(text as string));
      measure(part, from, from, to, keys, Infinity);
    }
    writePart(part.join(''), from, to, keys, writer);
    from = to;
  }
  return keys.column(order.descending);
}

/**
 * Gives items from `from` the spans that they would have at a byte for each unit, as far as `maxUnits` allows.
 * It takes at least one, and gives the end. Item i is texts[i - offset].
 */
function measure(
  texts: readonly unknown[],
  offset: number,
  from: number,
  to: number,
  { spans, size }: ByteKeys,
  maxUnits: number,
): number {
  let units = 0;
  for (let i = from; i < to; i++) {
    const text = texts[i - offset];
    spans[2 * i] = size + units;
    if (typeof text === 'string') units += stringLength(text);
    if (units > maxUnits && i > from) return i;
    spans[2 * i + 1] = size + units;
  }
  return to;
}

/** With no writer, by code unit. */
function writePart(joined: string, from: number, to: number, keys: ByteKeys, writer: TextWriter | undefined): void {
  const { spans, size: start } = keys;
  const bytes = keys.reserve((writer?.maxBytesPerUnit ?? 3) * stringLength(joined) + SPARE_BYTES);
  // Code points and code units differ only where there are surrogates.
  if (writer === undefined || (writer === CODE_POINTS && !SURROGATE.test(joined))) {
    keys.size = kernel().writeUnits(joined, keys, from, to);
    return;
  }
  let at = start;
  for (let i = 2 * from; i < 2 * to; i += 2) {
    const first = spans[i] - start;
    spans[i] = at;
    spans[i + 1] = at = writer.write(joined, first, spans[i + 1] - start, bytes, at);
  }
  keys.size = at;
}
